import path from "node:path";
import { modules, runAndExit } from "./tools.mjs";

const solhint = path.join(modules, "solhint", "solhint.js");
// --disc keeps it from asking the registry for a newer version.
runAndExit(process.execPath, [solhint, "--disc", "--noPoster", "--max-warnings", "0", "{src,examples,test}/**/*.sol"]);
