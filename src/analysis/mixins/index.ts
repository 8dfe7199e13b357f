export { type Answer, answerTo, whyMayHave } from "./answers.js";
