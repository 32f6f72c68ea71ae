import std/[os, strutils]

let names = commandLineParams()
echo "Hello, ", if names.len == 0: "world" else: names.join(" and "), ", from ", hostOS, " on ", hostCPU
