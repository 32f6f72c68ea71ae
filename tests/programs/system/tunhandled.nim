discard """
targets: "windows linux"
outputsub: '''thrower
Error: unhandled exception: gone [KeyError]
second
first'''
exitcode: 1
"""
import std/exitprocs

proc thrower() = raise newException(KeyError, "gone")

addExitProc(proc () = echo "first")
addExitProc(proc () = echo "second")
thrower()
