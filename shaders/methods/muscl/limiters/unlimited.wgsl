const COMPRESSIVE = false;

// (58) of Buffard and Clain (2010), with χ = 1/3.
fn limit(p: vec3f, q: vec3f) -> vec3f {
  return 0.75 * p + 0.25 * q;
}
