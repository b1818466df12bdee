/** A limiter θ of Definition 20 in Buffard and Clain (2010). Its twin is `shaders/methods/muscl/limiters/NAME.wgsl`. */
export interface Limiter {
  limit(downstream: number, upstream: number): number;
  /** The largest θ(p, q) / q; infinite if it does not limit. */
  gain: number;
}

const CHI = 1 / 3;

export const limiters: Record<string, Limiter> = {
  minmod: { gain: 1, limit: (p, q) => (p * q > 0 ? (Math.abs(p) < Math.abs(q) ? p : q) : 0) },
  'van-albada': {
    gain: (1 + Math.SQRT2) / 2,
    limit: (p, q) => (p * q > 0 ? (p * q * (p + q)) / (p * p + q * q) : 0),
  },
  'van-leer': { gain: 2, limit: (p, q) => (p * q > 0 ? (2 * p * q) / (p + q) : 0) },
  superbee: {
    gain: 2,
    limit(p, q) {
      const a = Math.abs(p);
      const b = Math.abs(q);
      return p * q > 0 ? Math.sign(p) * Math.max(Math.min(2 * a, b), Math.min(a, 2 * b)) : 0;
    },
  },
  unlimited: { gain: Number.POSITIVE_INFINITY, limit: (p, q) => (p + CHI * q) / (1 + CHI) },
};
