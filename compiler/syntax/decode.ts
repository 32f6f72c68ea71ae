import { toByteString, type ByteString } from "./source.ts";

/** Without a mark, UTF-16 shows in the zero half of the ASCII character that a source starts with. */
function utf16Order(bytes: Uint8Array): "little" | "big" | undefined {
  if (bytes.length < 2) return undefined;
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xff && second === 0xfe) return "little";
  if (first === 0xfe && second === 0xff) return "big";
  if (bytes.length % 2 !== 0 || (first === 0) === (second === 0)) return undefined;
  return second === 0 ? "little" : "big";
}

/**
 * The text of a source file as UTF-8 bytes, with `\n` line ends and no byte-order mark. Bytes that are not valid UTF-8
 * stay as they are, so a string in a legacy code page keeps its value.
 */
export function decodeSource(bytes: Uint8Array): ByteString {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const order = utf16Order(bytes);
  let text: ByteString;
  if (order) {
    const units = Buffer.from(buffer.subarray(0, buffer.length & ~1));
    text = toByteString((order === "big" ? units.swap16() : units).toString("utf16le"));
  } else text = buffer.toString("latin1");
  return withPlainLineEnds(text.startsWith("\xef\xbb\xbf") ? text.slice(3) : text);
}

/** Nim takes CR LF and a lone CR as line ends too. */
export const withPlainLineEnds = (text: ByteString): ByteString =>
  text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
