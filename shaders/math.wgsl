// Elementary functions for formulas, good to a few f32 ulp. WGSL promises far less of its own sin and
// cos, and the WebAssembly compiler has no such built-ins. Polynomials are Taylor series unless noted.

// WGSL lets a compiler regroup sums and products, and drivers do. None can see through this, so x is
// rounded as it stands. Whoever uses this file defines `unknownZero`, from a buffer.
fn pinned(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ unknownZero());
}

// Adds two numbers that are each a leading word and a remainder (Knuth's two-sum).
fn twoSum(a: vec2f, b: vec2f) -> vec2f {
  let sum = pinned(a.x + b.x);
  let fromB = pinned(sum - a.x);
  return vec2f(sum, (a.y + b.y) + (pinned(a.x - pinned(sum - fromB)) + pinned(b.x - fromB)));
}

// Through a variable, because a NaN or an infinity in a constant expression does not compile.
fn floatFromBits(bits: u32) -> f32 {
  return bitcast<f32>(bits);
}

fn notANumber() -> f32 {
  return floatFromBits(0x7fc00000u);
}

fn isFiniteFloat(x: f32) -> bool {
  return (bitcast<u32>(x) & 0x7f800000u) != 0x7f800000u;
}

fn withSignOf(size: f32, x: f32) -> f32 {
  return select(size, -size, x < 0.0);
}

// The quotient may be off in its last place, and so its floor by one.
fn modulo(a: f32, b: f32) -> f32 {
  let rest = pinned(a - b * floor(a / b));
  return select(select(rest, rest - b, rest * sign(b) >= abs(b)), rest + b, rest * sign(b) < 0.0);
}

fn roundHalfAway(x: f32) -> f32 {
  let whole = trunc(x);
  return select(whole, whole + sign(x), abs(x - whole) >= 0.5);
}

// The built-in clamp leaves low > high open, and refuses it between constants.
fn clampBetween(x: f32, low: f32, high: f32) -> f32 {
  return min(max(x, low), high);
}

fn smoothUnitStep(x: f32) -> f32 {
  let s = clamp(x, 0.0, 1.0);
  return s * s * (3.0 - 2.0 * s);
}

fn hypotenuse(a: f32, b: f32) -> f32 {
  let larger = max(abs(a), abs(b));
  let scale = select(select(1.0, 1.2089258e24, larger < 1.0e-15), 8.271806e-25, larger > 1.0e15); // 2^±80
  return sqrt(secondPower(pinned(a * scale)) + secondPower(pinned(b * scale))) / scale;
}

fn secondPower(x: f32) -> f32 {
  return x * x;
}

fn thirdPower(x: f32) -> f32 {
  return x * x * x;
}

fn fourthPower(x: f32) -> f32 {
  return secondPower(x * x);
}

// x^n for n < 16, by the bits of n.
fn smallPower(x: f32, n: u32) -> f32 {
  let low = select(1.0, x, (n & 1u) != 0u) * select(1.0, x * x, (n & 2u) != 0u);
  let fourth = fourthPower(x);
  return low * select(1.0, fourth, (n & 4u) != 0u) * select(1.0, fourth * fourth, (n & 8u) != 0u);
}

// sin(x + shift π/2). π/2 is split (Cody and Waite) so that k times each piece is exact for |k| < 2^16.
fn shiftedSine(x: f32, shift: i32) -> f32 {
  let k = round(x * 0.63661977);
  let r = pinned(pinned(pinned(pinned(pinned(x) - k * 1.5703125) - k * 4.825592e-4) - k * 1.2665987e-6) - k * 9.920936e-10);
  let z = min(r * r, 1.0);
  let odd = r + r * z * (-1.6666667e-1 + z * (8.3333333e-3 + z * (-1.984127e-4 + z * 2.7557319e-6)));
  let tail = -1.3888889e-3 + z * (2.4801587e-5 - z * 2.7557319e-7);
  let even = 1.0 + z * (-0.5 + z * (4.1666667e-2 + z * tail));
  let quadrant = i32(k) + shift;
  let size = select(odd, even, (quadrant & 1) != 0);
  return select(size, -size, (quadrant & 2) != 0);
}

fn sine(x: f32) -> f32 {
  return shiftedSine(x, 0);
}

fn cosine(x: f32) -> f32 {
  return shiftedSine(x, 1);
}

fn tangent(x: f32) -> f32 {
  return sine(x) / cosine(x);
}

fn arctangent2(y: f32, x: f32) -> f32 {
  let steep = abs(y) > abs(x);
  let smaller = abs(select(y, x, steep));
  let larger = abs(select(x, y, steep));
  let ratio = select(smaller / larger, 0.0, larger == 0.0);
  // Beyond tan(π/8), measure from the diagonal.
  let far = ratio > 0.41421356;
  let r = select(ratio, (ratio - 1.0) / (ratio + 1.0), far);
  let z = r * r;
  let tail = 0.11111111 + z * (-0.09090909 + z * (0.07692308 + z * (-0.06666667 + z * 0.05882353)));
  let series = r + r * z * (-0.33333333 + z * (0.2 + z * (-0.14285714 + z * tail)));
  let octant = select(0.0, 0.78539816, far) + series;
  let quadrant = select(octant, 1.57079633 - octant, steep);
  return withSignOf(select(quadrant, 3.14159265 - quadrant, x < 0.0), y);
}

fn arctangent(x: f32) -> f32 {
  return arctangent2(x, 1.0);
}

fn arcsine(x: f32) -> f32 {
  return select(notANumber(), arctangent2(x, sqrt((1.0 - x) * (1.0 + x))), abs(x) <= 1.0);
}

fn arccosine(x: f32) -> f32 {
  return select(notANumber(), arctangent2(sqrt((1.0 - x) * (1.0 + x)), x), abs(x) <= 1.0);
}

// e^r 2^k for |r| <= ln(2)/2 and a whole k. Two factors reach overflow and underflow by themselves.
fn scaledExponential(r: f32, k: f32) -> f32 {
  let tail = 4.1666667e-2 + r * (8.3333333e-3 + r * (1.3888889e-3 + r * 1.984127e-4));
  let growth = 1.0 + (r + r * r * (0.5 + r * (0.16666667 + r * tail)));
  let n = i32(clamp(k, -250.0, 250.0));
  let first = bitcast<f32>(u32((n >> 1u) + 127) << 23u);
  let second = bitcast<f32>(u32(n - (n >> 1u) + 127) << 23u);
  return select(pinned(growth * first) * second, 0.0, k < -126.0);
}

fn exponential(x: f32) -> f32 {
  let bounded = select(x, withSignOf(150.0, x), abs(x) > 150.0);
  let k = round(bounded * 1.44269504);
  return scaledExponential(pinned(pinned(bounded - k * 0.69335938) + k * 2.1219444e-4), k);
}

// The whole e with x = m 2^e and m in [√½, √2).
fn binaryExponent(x: f32) -> i32 {
  return (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
}

// ln m for that m, as 2 artanh((m - 1)/(m + 1)).
fn mantissaLogarithm(x: f32) -> f32 {
  let f = pinned(bitcast<f32>(bitcast<i32>(x) - (binaryExponent(x) << 23u)) - 1.0);
  let s = f / (2.0 + f);
  let z = s * s;
  return f - s * (f - z * (0.66666667 + z * (0.4 + z * (0.28571429 + z * 0.22222222))));
}

fn logarithmInBase(x: f32, ofTwo: f32, ofE: f32) -> f32 {
  let ordinary = f32(binaryExponent(x)) * ofTwo + mantissaLogarithm(x) * ofE;
  let special = select(select(x, notANumber(), x < 0.0), floatFromBits(0xff800000u), x == 0.0);
  return select(special, ordinary, x > 0.0 && isFiniteFloat(x));
}

fn logarithm(x: f32) -> f32 {
  return logarithmInBase(x, 0.69314718, 1.0);
}

fn logarithm2(x: f32) -> f32 {
  return logarithmInBase(x, 1.0, 1.44269504);
}

fn logarithm10(x: f32) -> f32 {
  return logarithmInBase(x, 0.30103, 0.43429448);
}

// The leading 12 bits of x: products of two such numbers are exact.
fn leadingBits(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) & 0xfffff000u);
}

// 2^(b e + b log2 m). The large term b e is formed exactly, so the error does not grow with the base.
fn power(base: f32, b: f32) -> f32 {
  let e = f32(binaryExponent(abs(base)));
  let large = leadingBits(b) * e;
  let small = pinned(pinned(b - leadingBits(b)) * e + b * 1.44269504 * mantissaLogarithm(abs(base)));
  let k = round(large + small);
  let ordinary = scaledExponential(clamp(pinned(large - k) + small, -1.0, 1.0) * 0.69314718, k);
  let ofZero = select(select(1.0, 0.0, b > 0.0), floatFromBits(0x7f800000u), b < 0.0);
  let size = select(ordinary, ofZero, base == 0.0);
  let signedSize = select(size, -size, base < 0.0 && modulo(b, 2.0) == 1.0);
  let defined = (base >= 0.0 || b == floor(b)) && isFiniteFloat(base) && isFiniteFloat(b);
  return select(notANumber(), signedSize, defined);
}

// One Newton step removes the rounding of 1/3.
fn cubeRoot(x: f32) -> f32 {
  let guess = power(abs(x), 0.33333333);
  return select(withSignOf(guess + (abs(x) / (guess * guess) - guess) / 3.0, x), 0.0, x == 0.0);
}

fn hyperbolicCosine(x: f32) -> f32 {
  let growth = exponential(abs(x));
  return 0.5 * growth + 0.5 / growth;
}

fn hyperbolicSecant(x: f32) -> f32 {
  let decay = exponential(-abs(x));
  return 2.0 * decay / (1.0 + decay * decay);
}

fn hyperbolicSine(x: f32) -> f32 {
  let z = x * x;
  let series = x + x * z * (0.16666667 + z * (8.3333333e-3 + z * (1.984127e-4 + z * 2.7557319e-6)));
  let growth = exponential(abs(x));
  return select(withSignOf(0.5 * growth - 0.5 / growth, x), series, z < 1.0);
}

fn hyperbolicTangent(x: f32) -> f32 {
  let s = hyperbolicSine(x);
  return select(s / sqrt(1.0 + s * s), sign(x), abs(x) > 9.0);
}

// For |x| <= 1/2.
fn errorFunctionSeries(x: f32) -> f32 {
  let z = x * x;
  let tail = -2.6866171e-2 + z * (5.2239776e-3 + z * (-8.548327e-4 + z * 1.2055333e-4));
  return x * (1.12837917 + z * (-0.37612639 + z * (0.11283792 + z * tail)));
}

// erfc(x) for x >= 1/2, as exp(-x²) t P(t - 1/2) with t = 2/(2 + x). P is a least-squares fit, within 1e-8.
fn errorFunctionTail(distance: f32) -> f32 {
  let x = select(distance, 10.0, distance > 10.0);
  let t = 2.0 / (2.0 + x);
  let s = pinned(t - 0.5);
  let tail = -0.171982459 + s * (-0.10346703 + s * (0.0965425186 + s * (0.050954208 - s * 0.0629627245)));
  let fit = 0.510791356 + s * (0.687160723 + s * (0.558942621 + s * (0.145763544 + s * tail)));
  let head = leadingBits(x);
  return exponential(-head * head) * exponential(pinned(head - x) * (head + x)) * t * fit;
}

fn errorFunction(x: f32) -> f32 {
  return select(withSignOf(1.0 - errorFunctionTail(abs(x)), x), errorFunctionSeries(x), abs(x) < 0.5);
}

fn errorFunctionComplement(x: f32) -> f32 {
  let tail = errorFunctionTail(abs(x));
  return select(select(tail, 2.0 - tail, x < 0.0), 1.0 - errorFunctionSeries(x), abs(x) < 0.5);
}
