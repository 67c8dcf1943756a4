/**
 * Undoes `compressed` in ../content/encoding.h.
 * @param {BlobPart} bytes
 * @returns {Promise<any>}
 */
export function unpack(bytes) {
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(text).json();
}
