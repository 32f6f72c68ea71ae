## Threads. `system` has all of this already; the module serves code that imports it by name.

when compileOption("threads"):
  export system.Thread, system.createThread, system.joinThread, system.joinThreads
  export system.running, system.handle, system.pinToCpu, system.getThreadId
