import test from "ava";
import { decodeText } from "../../support/files.ts";

const text = "Zoë’s “café” – 5 €\n";
const saved = {
  "UTF-8 with a mark": Buffer.from(`\uFEFF${text}`),
  "UTF-16 with a mark and CRLF": Buffer.from(`\uFEFF${text.replace("\n", "\r\n")}`, "utf16le"),
  "Windows-1252": Buffer.from("Zo\xeb\x92s \x93caf\xe9\x94 \x96 5 \x80\n", "latin1"),
};

for (const [form, bytes] of Object.entries(saved))
  test(`text saved as ${form} keeps its punctuation`, (t) => t.is(decodeText(bytes), text));
