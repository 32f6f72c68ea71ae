## Where Nim keeps `addInt`. Here it is a part of `system`.

export system.addInt
