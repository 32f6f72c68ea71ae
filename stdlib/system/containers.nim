# The operations on strings, seqs and arrays that the compiler provides.

func len*[TOpenArray: openArray | varargs](x: TOpenArray): int {.intrinsic: "length".} ## The number of items.
func len*(x: string): int {.intrinsic: "length".} ## The number of bytes.
func len*(x: cstring): int {.intrinsic: "length".} ## The number of bytes before the first zero; 0 for `nil`.
func len*(x: (type array) | array): int {.intrinsic: "length".} ## The number of items.
func len*[T](x: seq[T]): int {.intrinsic: "length".} ## The number of items.

func capacity*(self: string): int {.intrinsic: "capacity".} ## The length that `self` can reach without moving.
func capacity*[T](self: seq[T]): int {.intrinsic: "capacity".} ## The length that `self` can reach without moving.

func newString*(len: Natural): string {.intrinsic: "newString".} ## A string of `len` zero bytes.
func newStringOfCap*(cap: Natural): string {.intrinsic: "newWithCapacity".}
  ## An empty string with room for `cap` bytes.
func setLen*(s: var string, newlen: Natural) {.intrinsic: "setLength".} ## Cuts `s`, or pads it with zero bytes.
func setLenUninit*(s: var string, newlen: Natural) {.intrinsic: "setLengthUninitialized".}
  ## `setLen` that leaves new bytes unset.
func prepareMutation*(s: var string) {.intrinsic: "prepareMutation".}
  ## Gives a literal storage of its own. Call it before writing through the address of a character.

func `&`*(x, y: string): string {.intrinsic: "concatenate".} ## `x` followed by `y`.
func `&`*(x: string, y: char): string {.intrinsic: "concatenate".} ## `x` followed by `y`.
func `&`*(x: char, y: string): string {.intrinsic: "concatenate".} ## `x` followed by `y`.
func `&`*(x, y: char): string {.intrinsic: "concatenate".} ## `x` followed by `y`.
func add*(x: var string, y: char) {.intrinsic: "append".} ## Appends `y`.
func add*(x: var string, y: string) {.intrinsic: "append".} ## Appends `y`.
func `&=`*(x: var string, y: string) {.intrinsic: "append".} ## Appends `y`.

func newSeq*[T](s: var seq[T], len: Natural) {.intrinsic: "newSeq".} ## Sets `s` to `len` default items.
func newSeqOfCap*[T](cap: Natural): seq[T] {.intrinsic: "newWithCapacity".} ## An empty seq with room for `cap` items.
func setLen*[T](s: var seq[T], newlen: Natural) {.intrinsic: "setLength".} ## Cuts `s`, or pads it with default items.
func setLenUninit*[T](s: var seq[T], newlen: Natural) {.intrinsic: "setLengthUninitialized".}
  ## `setLen` that leaves new items unset.
func add*[T](x: var seq[T], y: sink T) {.intrinsic: "append".} ## Appends the item `y`.
func `@`*[IDX, T](a: sink array[IDX, T]): seq[T] {.intrinsic: "arrayToSeq".} ## A seq with the items of `a`.

func toOpenArray*[T](x: ptr UncheckedArray[T]; first, last: int): openArray[T] {.intrinsic: "slice".}
  ## The items from `first` to `last`, without a copy.
func toOpenArray*[T](x: seq[T]; first, last: int): openArray[T] {.intrinsic: "slice".}
  ## The items from `first` to `last`, without a copy.
func toOpenArray*[T](x: openArray[T]; first, last: int): openArray[T] {.intrinsic: "slice".}
  ## The items from `first` to `last`, without a copy.
func toOpenArray*[I, T](x: array[I, T]; first, last: I): openArray[T] {.intrinsic: "slice".}
  ## The items from `first` to `last`, without a copy.
func toOpenArray*(x: string; first, last: int): openArray[char] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, without a copy.
func toOpenArray*(x: cstring; first, last: int): openArray[char] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, without a copy.
func toOpenArrayByte*(x: string; first, last: int): openArray[byte] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, seen as bytes.
func toOpenArrayByte*(x: cstring; first, last: int): openArray[byte] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, seen as bytes.
func toOpenArrayByte*(x: openArray[char]; first, last: int): openArray[byte] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, seen as bytes.
func toOpenArrayByte*(x: seq[char]; first, last: int): openArray[byte] {.intrinsic: "slice".}
  ## The characters from `first` to `last`, seen as bytes.
func toOpenArrayChar*(x: openArray[byte]; first, last: int): openArray[char] {.intrinsic: "slice".}
  ## The bytes from `first` to `last`, seen as characters.

template `&=`*(x, y: typed) =
  ## `add`, for every type that has it.
  add(x, y)
