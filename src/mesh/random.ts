/** Uniform numbers in [0, 1) from a hashed counter, the same on every machine. */
export function seededRandom(seed: number): () => number {
  const mix = (bits: number) => {
    const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  const counter = Int32Array.of(mix(seed));
  return () => {
    counter[0] += 0x9e3779b9;
    return (mix(counter[0]) >>> 0) / 2 ** 32;
  };
}
