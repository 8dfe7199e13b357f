import { ModuleMethods } from "../builtins/modules.js";
import { CallRunner } from "../call-runner.js";
import { ClassMaker } from "../class-maker.js";
import { Constants } from "../constants.js";
import { Doubt } from "../doubt.js";
import { Entity } from "../entity.js";
import { Evaluator } from "../evaluator.js";
import { Closure, Frame, Guess, List, Locals, Missing, Text } from "../frame.js";
import { GraphFile, Site } from "../graph-file.js";
import { GraphInquiries } from "../inquiries.js";
import { LoadHooks } from "../load-hooks.js";
import { LoadOrder } from "../load-order.js";
import { Loader, PendingDef, PendingRun } from "../loader.js";
import { Link, LookupChain } from "../lookup-chain.js";
import { Macros } from "../macros.js";
import { MethodRunner } from "../method-runner.js";
import { MethodTable } from "../method-table.js";
import { Mixer } from "../mixer.js";
import { MacroRecord, MethodRecord } from "../records.js";
import { Registry } from "../registry.js";
import { Requirer } from "../requirer.js";
import { Resolver } from "../resolver.js";
import { UseIndex } from "../use-index.js";
import { Variables } from "../variables.js";

/** The classes whose instances a finished graph holds. A graph that holds any other is not saved. */
export const GRAPH_CLASSES = [
  CallRunner,
  ClassMaker,
  Closure,
  Constants,
  Doubt,
  Entity,
  Evaluator,
  Frame,
  GraphFile,
  GraphInquiries,
  Guess,
  Link,
  List,
  LoadHooks,
  LoadOrder,
  Loader,
  Locals,
  LookupChain,
  MacroRecord,
  Macros,
  MethodRecord,
  MethodRunner,
  MethodTable,
  Missing,
  Mixer,
  ModuleMethods,
  PendingDef,
  PendingRun,
  Registry,
  Requirer,
  Resolver,
  Site,
  Text,
  UseIndex,
  Variables,
];
