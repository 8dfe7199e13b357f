export { chainedCallRemedy, functionsRemedy, oneCallRemedy } from "./functions-remedy.js";
export { callableRemedy, dualInterfaceRemedy } from "./interface-remedies.js";
export { keywordRemedy, type RemedyContext } from "./keyword-remedy.js";
