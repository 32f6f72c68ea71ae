## Assertions. `system` has all of this already; the module serves code that imports it by name.

export system.assert, system.doAssert, system.doAssertRaises
export system.raiseAssert, system.failedAssertImpl, system.onFailedAssert
