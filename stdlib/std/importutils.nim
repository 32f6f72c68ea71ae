## Access to what another module keeps private.

func privateAccess*(t: typedesc) {.intrinsic: "privateAccess".}
  ## Makes the private fields of `t` visible in the rest of the current scope.
