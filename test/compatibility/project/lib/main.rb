puts Tax.rate, Vat.rate, Money.cents(1), Coin.sides, Legacy::Fee.rate, Seeds.run
