## `$` for objects. `system` has it already; the module serves code that imports it by name.

export system.`$`
