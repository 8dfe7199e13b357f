/** What speaks against a fix, and how much. */
import { placeIn } from "../../analysis/places.js";
import type { Evidence, Place } from "../../graph/model.js";

/**
 * `unwritable`: no working module can be written. `fatal`: it can, but the program would surely break, so there is no
 * fix. The others make a fix unsafe.
 */
const WEIGHTS = ["unwritable", "fatal", "likely", "possible", "remote"] as const;
export type Weight = (typeof WEIGHTS)[number];

export interface Doubt extends Evidence {
  readonly weight: Weight;
}

export function doubt(weight: Weight, message: string, place?: Place): Doubt {
  return { weight, message, place: place && placeIn(place.file, place) };
}

export function preventsFix({ weight }: Doubt): boolean {
  return weight === "unwritable" || weight === "fatal";
}

/** The gravest first, and each said once for a file. */
export function ranked(doubts: Iterable<Doubt>): Doubt[] {
  const sorted = [...doubts].sort((a, b) => WEIGHTS.indexOf(a.weight) - WEIGHTS.indexOf(b.weight));
  const distinct = new Map<string, Doubt>();
  for (const each of sorted) {
    const key = `${each.message}\n${each.place?.file.path}`;
    if (!distinct.has(key)) distinct.set(key, each);
  }
  return [...distinct.values()];
}
