// Large programs, as files by name. Each prints one number.
const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Ten lines. */
const routine = (name, constant) => `proc ${name}*(limit: int): int =
  var words: seq[string]
  for i in 0 ..< limit:
    if i mod 3 == 0:
      words.add $(i + ${constant})
    else:
      result += i * ${constant}
  for word in words:
    result += word.len

`;

/** Calls are made from routines of a hundred each, as no real program has one enormous body. */
function calling(calls) {
  const groups = range(Math.ceil(calls.length / 100)).map((group) => calls.slice(group * 100, group * 100 + 100));
  const parts = groups.map(
    (group, index) => `proc part${index}(): int =\n${group.map((call) => `  result += ${call}\n`).join("")}`,
  );
  return `${parts.join("")}var total = 0\n${groups.map((_, index) => `total += part${index}()\n`).join("")}echo total\n`;
}

/** A module of ten routines, and one that calls them. `variant` changes one body. */
export function moduleText(index, variant = 0) {
  const routines = range(10).map((n) => routine(`step${index}x${n}`, n === 0 ? variant : n));
  return `${routines.join("")}proc total${index}*(): int =\n  ${range(10)
    .map((n) => `step${index}x${n}(9)`)
    .join(" + ")}\n`;
}

export function manyModules(count) {
  const imports = range(count)
    .map((index) => `import part${index}m\n`)
    .join("");
  return {
    "main.nim": imports + calling(range(count).map((index) => `total${index}()`)),
    ...Object.fromEntries(range(count).map((index) => [`part${index}m.nim`, moduleText(index)])),
  };
}

const oneModule = (count, declare, call, preamble = "") => ({
  "main.nim": preamble + range(count).map(declare).join("") + calling(range(count).map(call)),
});

const generic = `type Box[T] = object
  items: seq[T]
proc boxed[T](item: T): Box[T] = result.items.add item
proc size[T](box: Box[T]): int =
  for item in box.items: result += item.weight
`;

/** By shape: a function from a number of lines to a program of about that many. */
export const shapes = {
  "many modules": (lines) => manyModules(Math.round(lines / 104)),
  "one huge module": (lines) =>
    oneModule(
      Math.round(lines / 11),
      (n) => routine(`step${n}`, n),
      (n) => `step${n}(9)`,
    ),
  "many overloads": (lines) =>
    oneModule(
      lines / 5,
      (n) => `type Kind${n} = object\n  weight: int\nproc weigh(item: Kind${n}): int =\n  item.weight + ${n}\n`,
      (n) => `weigh(Kind${n}(weight: 1))`,
    ),
  "many generic instances": (lines) =>
    oneModule(
      lines / 4,
      (n) => `type Kind${n} = object\n  weight: int\n\n`,
      (n) => `boxed(Kind${n}(weight: 1)).size`,
      generic,
    ),
};
