// Prints the report of Khronos's validator on each file, as a JSON list.
import { readFileSync } from "node:fs";
import validator from "gltf-validator";

const reports = [];
for (const path of process.argv.slice(2)) {
  reports.push(await validator.validateBytes(new Uint8Array(readFileSync(path))));
}
console.log(JSON.stringify(reports));
