/** The hosts in which one collision shows. One cause gets one finding, whichever files a run is asked about. */
import type { Declaration, Place, Side } from "mixlint/rule";
import { type Collision, isVariable } from "./collisions.js";
import { mixinsOf, mixinsPassingOn } from "./host-line.js";

export interface Meeting {
  readonly host: Declaration;
  readonly side: Side;
  readonly place: Place;
}

type CollisionsIn = (host: Declaration, side: Side) => readonly Collision[];

/** For a collision, every host that has it. The first is the one to report. */
export function meetingFinder(collisionsIn: CollisionsIn): (collision: Collision) => readonly Meeting[] {
  const known = new Map<string, Meeting[]>();
  return (collision) => {
    const cause = causeOf(collision);
    const meetings = known.get(cause) ?? findMeetings(collision, collisionsIn);
    known.set(cause, meetings);
    return meetings;
  };
}

function findMeetings(collision: Collision, collisionsIn: CollisionsIn): Meeting[] {
  const cause = causeOf(collision);
  const modules = collision.map(({ module }) => module);
  const hosts = new Set(modules.flatMap(mixinsPassingOn).map(({ host }) => host));
  return [...hosts]
    .filter(({ isAnonymous }) => !isAnonymous)
    .flatMap((host) =>
      (["instance", "singleton"] as const).flatMap((side) => {
        const hasIt = collisionsIn(host, side).some((each) => causeOf(each) === cause);
        const place = hasIt ? whereTheyMeet(host, side, modules) : undefined;
        return place ? { host, side, place } : [];
      }),
    )
    .sort(inOrderOfReporting);
}

/** The order of the modules decides which method runs, but is nothing to a variable. */
function causeOf(collision: Collision): string {
  const [first] = collision;
  const names = collision.map(({ module }) => module.name);
  return [first.name, ...(isVariable(first) ? names.toSorted() : names)].join();
}

/** The last of the host's own `include`s that brings one of the modules. */
function whereTheyMeet(host: Declaration, side: Side, modules: readonly Declaration[]): Place | undefined {
  return mixinsOf(host, side)
    .filter(({ module }) => modules.some((wanted) => module.ancestors.includes(wanted)))
    .map(({ triggeredAt, place }) => triggeredAt ?? place)
    .findLast(({ file }) => file.gem === undefined);
}

/** A finding in a test or an excluded file is not shown, so those come last. */
function inOrderOfReporting({ place: a }: Meeting, { place: b }: Meeting): number {
  const rank = ({ file }: Place): number => (file.isExcluded ? 2 : Number(file.isTest));
  const byPath = Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path);
  return rank(a) - rank(b) || byPath || a.start - b.start;
}
