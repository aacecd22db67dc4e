#!/usr/bin/env node
// Stands in for a native solc, which forge would otherwise download.
import { text } from "node:stream/consumers";
import { requireTool } from "./tools.mjs";

if (process.argv.includes("--version")) {
  console.log(`solc, the solidity compiler\nVersion: ${requireTool("solc").version().replace(".Emscripten.clang", "")}`);
} else {
  console.log(requireTool("solc").compile(await text(process.stdin)));
}
