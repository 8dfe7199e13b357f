import type { Entity, Inquiries, Unfollowed } from "./entity.js";
import type { Macros } from "./macros.js";
import type { Use } from "./model.js";
import type { Registry } from "./registry.js";
import { unfollowedIn } from "./unfollowed.js";
import type { UseIndex } from "./use-index.js";

/** The entities need it before the parts that answer are there, so those are given to it as they are made. */
export class GraphInquiries implements Inquiries {
  registry!: Registry;
  uses!: UseIndex;

  constructor(private readonly macros: Macros) {}

  usesOf(entity: Entity): readonly Use[] {
    return this.uses.usesOf(entity);
  }

  unfollowedIn(entity: Entity): Unfollowed {
    return unfollowedIn(entity, this.macros, this.registry);
  }
}
