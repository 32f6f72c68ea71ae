#!/usr/bin/env node
// This folder is CommonJS because Node starts that faster than an ES module.
require("./load-bundle.js").runCommand();
