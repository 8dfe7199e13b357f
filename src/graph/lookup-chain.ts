/**
 * Method lookup order, kept as CRuby keeps it: a linked list into which `include` and `prepend`
 * copy the module's own list. Only this gives Ruby's answer for repeats and for late mix-ins.
 */

export class Link<Owner> {
  next: Link<Owner> | undefined;
  /** Where the owner's own methods stand. It moves down the list once something is prepended. */
  origin: Link<Owner> = this;

  constructor(
    readonly chain: LookupChain<Owner>,
    readonly isCopy: boolean,
    readonly owner: Owner = chain.owner,
  ) {}

  get holdsMethods(): boolean {
    return this.origin === this;
  }

  insertAfter(link: Link<Owner>): Link<Owner> {
    link.next = this.next;
    this.next = link;
    return link;
  }

  splitOrigin(): void {
    if (this.holdsMethods) this.origin = this.insertAfter(new Link(this.chain, this.isCopy));
  }
}

export class LookupChain<Owner> {
  private readonly head: Link<Owner>;
  /** Where this module has been copied to, so that what it gains later reaches those lists too. */
  private readonly copies: Link<Owner>[] = [];

  constructor(readonly owner: Owner) {
    this.head = new Link(this, false);
  }

  get parent(): LookupChain<Owner> | undefined {
    let link = this.head.next;
    while (link && (link.isCopy || link.chain === this)) link = link.next;
    return link?.chain;
  }

  /** Everything along the line. With `ownOnly`, it stops before the parent class. */
  owners(ownOnly = false): Owner[] {
    const owners: Owner[] = [];
    for (let link: Link<Owner> | undefined = this.head; link; link = link.next) {
      if (ownOnly && !link.isCopy && link.chain !== this) break;
      if (link.holdsMethods) owners.push(link.owner);
    }
    return owners;
  }

  /** The first answer along the line. */
  search<Answer>(ask: (owner: Owner) => Answer | undefined): Answer | undefined {
    for (let link: Link<Owner> | undefined = this.head; link; link = link.next) {
      const answer = link.holdsMethods ? ask(link.owner) : undefined;
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  has(other: LookupChain<Owner>): boolean {
    return reaches(this.head, other);
  }

  /** Call it once. Like the two below, it changes nothing and gives false where Ruby would see a cycle. */
  inherit(parent: LookupChain<Owner>): boolean {
    if (parent.has(this)) return false;
    let last = this.head;
    while (last.next) last = last.next;
    last.next = parent.head;
    return true;
  }

  include(module: LookupChain<Owner>): boolean {
    if (module.has(this)) return false;
    module.copyInto(this.head, this.head.origin, true);
    for (const copy of this.copies.toReversed()) {
      if (!reaches(copy, module)) module.copyInto(copy, copy.origin, true);
    }
    return true;
  }

  prepend(module: LookupChain<Owner>): boolean {
    if (module.has(this)) return false;
    for (const start of [this.head, ...this.copies.toReversed()]) {
      start.splitOrigin();
      module.copyInto(start, start, false);
    }
    return true;
  }

  /** Copies this module's list in after `after`, passing over what `start`'s list already has. */
  private copyInto(start: Link<Owner>, after: Link<Owner>, searchesPastOrigin: boolean): void {
    const awaitingOrigin = new Map<Link<Owner>, Link<Owner>>();
    let position = after;
    for (let source: Link<Owner> | undefined = this.head; source; source = source.next) {
      const present = findTwin(source, start, position, searchesPastOrigin);
      const waiting = awaitingOrigin.get(source);
      if (present) {
        position = present.position;
        continue;
      }
      position = position.insertAfter(new Link(source.chain, true));
      if (waiting) waiting.origin = position;
      else source.chain.copies.push(position);
      if (!source.holdsMethods) {
        // Until its own origin is copied, it points at the module's: it must not count as holding methods.
        position.origin = source.origin;
        awaitingOrigin.set(source.origin, position);
      }
    }
    for (const [origin, copy] of awaitingOrigin) if (copy.origin === origin) disown(copy);
  }
}

/** The module's methods already stood elsewhere in the list, so later mix-ins must not land in the module's own. */
function disown<Owner>(copy: Link<Owner>): void {
  let origin = copy.next;
  while (origin && !(origin.chain === copy.chain && origin.holdsMethods)) origin = origin.next;
  copy.origin = new Link(copy.chain, true);
  if (origin) copy.origin.next = origin.next;
}

function reaches<Owner>(start: Link<Owner>, chain: LookupChain<Owner>): boolean {
  for (let link: Link<Owner> | undefined = start; link; link = link.next) if (link.chain === chain) return true;
  return false;
}

/** If the list has this link already, where the next one goes: past the twin, unless that is a step back or up. */
function findTwin<Owner>(
  source: Link<Owner>,
  start: Link<Owner>,
  position: Link<Owner>,
  searchesPastOrigin: boolean,
): { position: Link<Owner> } | undefined {
  let isPastPosition = start === position;
  let isInParent = false;
  for (let link = start.next; link; link = link.next) {
    if (link === start.origin && !searchesPastOrigin) break;
    isPastPosition ||= link === position;
    if (!link.isCopy) isInParent ||= link !== start.origin;
    else if (link.chain === source.chain && link.holdsMethods === source.holdsMethods) {
      return { position: isPastPosition && !isInParent ? link : position };
    }
  }
  return undefined;
}
