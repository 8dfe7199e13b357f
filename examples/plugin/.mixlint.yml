plugins: ["./no-fat-concern.mjs"]
rules:
  no-fat-concern: { max: 2 }
