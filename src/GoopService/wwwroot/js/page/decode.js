/**
 * The text of a file as editors and shells save it: UTF-8, UTF-16 with its mark, or Windows-1252.
 * @param {Blob | Response} source
 */
export async function decodeText(source) {
  const bytes = new Uint8Array(await source.arrayBuffer());
  const wide = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
