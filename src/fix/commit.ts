import { causeOf, UserError } from "../base/user-error.js";
import { withInterruptionsDeferred } from "./interruptions.js";
import { obstacleOnDisk } from "./obstacle.js";
import type { FileChange } from "./plan.js";
import { StagedFile } from "./staged-file.js";

/** A file was changed or locked after the fixes were planned, so nothing was written. */
export class OutdatedPlanError extends UserError {}

/** Writes every change or none: after a failed write or a Ctrl-C, the files already replaced are put back. */
export function commitChanges(changes: readonly FileChange[], signal?: AbortSignal): Promise<void> {
  return withInterruptionsDeferred(signal, async (checkpoint) => {
    const files: StagedFile[] = [];
    const undoAll = (): string[] => files.flatMap(undo);
    // A host program's own signal handler may call process.exit at a checkpoint.
    process.on("exit", undoAll);
    try {
      for (const change of changes) {
        assertReplaceable(change);
        writing(change, () => {
          const file = new StagedFile(change);
          files.push(file);
          file.stage();
        });
        await checkpoint();
      }
      for (const file of files) {
        assertReplaceable(file.change);
        writing(file.change, () => file.replace());
      }
      await checkpoint();
      for (const file of files) file.cleanUp();
    } catch (error) {
      const stranded = undoAll();
      throw stranded.length === 0 ? error : new UserError(`the fixes were only partly undone: ${stranded.join("; ")}`);
    } finally {
      process.off("exit", undoAll);
    }
  });
}

function assertReplaceable({ path, absolutePath, before }: FileChange): void {
  const obstacle = obstacleOnDisk(absolutePath, before);
  if (obstacle) throw new OutdatedPlanError(`nothing was fixed, since ${path} cannot be written: ${obstacle}`);
}

function writing({ path }: FileChange, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new UserError(`nothing was fixed, since ${path} cannot be written: ${causeOf(error)}`);
  }
}

/** Gives a message if it fails. */
function undo(file: StagedFile): string[] {
  try {
    file.undo();
    return [];
  } catch (error) {
    return [`${file.change.path} was not put back (${causeOf(error)}), and its old text is in ${file.backupPath}`];
  }
}
