// A mesh of triangles. The schemes that need one use `Sides` as the vector that it is.
alias Sides = vec3f;

fn dotSides(a: Sides, b: Sides) -> f32 {
  return dot(a, b);
}

fn isSide(cell: u32, k: u32) -> bool {
  return true;
}

fn sideWeight(cell: u32, k: u32) -> f32 {
  return 1.0;
}

fn whereSignsAgree(p: vec3f, q: vec3f, value: vec3f) -> vec3f {
  return select(vec3f(), value, (p < vec3f()) == (q < vec3f()));
}
