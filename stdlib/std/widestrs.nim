## UTF-16 strings. `system` has all of this already; the module serves code that imports it by name.

export system.Utf16Char, system.WideCString, system.WideCStringObj, system.newWideCString, system.toWideCString
