## Atomic operations on plain variables. `system` has all of this already; see also `std/atomics`.

export system.AtomType, system.AtomMemModel, system.atomicInc, system.atomicDec, system.cas, system.cpuRelax
export system.atomicLoadN, system.atomicStoreN, system.atomicExchangeN, system.atomicCompareExchangeN
export system.atomicAddFetch, system.atomicSubFetch, system.atomicFetchAdd, system.atomicFetchSub, system.fence
