// Finds the cell under each pixel. It runs only when the camera moves, so a frame costs the same on any mesh.

@group(0) @binding(2) var<storage, read> points: array<vec2i>;
@group(0) @binding(3) var<storage, read> corners: array<u32>;

// A polygon is drawn as a triangle from each side to its centroid, which is the third corner.
const IS_PIECE = SIDES > 3u;

struct Corner {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat) cell: u32,
  @location(1) barycentric: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Corner {
  let barycentric = vec3f(vec3u(corner % 3u) == vec3u(0u, 1u, 2u));
  return Corner(toClip(points[corners[corner]]), corner / select(3u, 3u * SIDES, IS_PIECE), barycentric);
}

@fragment
fn fragment(corner: Corner) -> @location(0) u32 {
  let dx = dpdx(corner.barycentric);
  let dy = dpdy(corner.barycentric);
  let heights = inverseSqrt(dx * dx + dy * dy);
  let gaps = corner.barycentric * heights;
  let cover = saturate(0.4 * view.pixelRatio + 0.5 - select(min(gaps.x, min(gaps.y, gaps.z)), gaps.z, IS_PIECE));
  let width = select(min(heights.x, min(heights.y, heights.z)), heights.z, IS_PIECE);
  // Small cells get fainter lines, or a fine mesh would hide the field.
  let strength = clamp(width / (12.0 * view.pixelRatio), 0.3, 1.0);
  return (corner.cell + 1u) | (u32(FULL_COVER * cover * strength) << CELL_BITS);
}
