/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export function randomKey(byteCount = 16): string {
  const bytes = crypto.getRandomValues(new Uint8Array(byteCount));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
