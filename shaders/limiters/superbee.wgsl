const COMPRESSIVE = true;

fn limit(p: vec3f, q: vec3f) -> vec3f {
  return whereSignsAgree(p, q, sign(p) * max(min(2.0 * abs(p), abs(q)), min(abs(p), 2.0 * abs(q))));
}
