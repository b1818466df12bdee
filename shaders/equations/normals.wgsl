// An edge's own frame: x along the outward normal, y along the edge, anticlockwise round the cell.

struct Frame {
  normal: vec2f,
  length: f32,
}

fn frameOf(cell: u32, k: u32) -> Frame {
  let outward = vec2f(normalX(cell, k), normalY(cell, k));
  let size = sqrt(dot(outward, outward));
  // The sides that pad a polygon have no length.
  return Frame(outward * (1.0 / select(max(size, TINY), size, SIDES == 3u)), size);
}

fn boundaryNormal(edge: u32) -> vec2f {
  return vec2f(boundaryNormalX(edge), boundaryNormalY(edge));
}

fn intoFrame(normal: vec2f, v: vec2f) -> vec2f {
  return vec2f(normal.x * v.x + normal.y * v.y, normal.x * v.y - normal.y * v.x);
}

fn outOfFrame(normal: vec2f, v: vec2f) -> vec2f {
  return vec2f(normal.x * v.x - normal.y * v.y, normal.y * v.x + normal.x * v.y);
}

// A velocity's mirror image in the edge.
fn mirrored(normal: vec2f, v: vec2f) -> vec2f {
  return v - 2.0 * dot(v, normal) * normal;
}
