export { load } from "./machine.js";
