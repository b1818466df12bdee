// Contour lines of the means round the points. Each mean stands at the like mean of the cells' centroids,
// which is exact for a linear field.

struct Share {
  cell: u32,
  weight: f32,
}

@group(0) @binding(2) var<storage, read> places: array<vec2i>;
// The cells round point p are shares[firstShares[p]] up to shares[firstShares[p + 1]].
@group(0) @binding(3) var<storage, read> firstShares: array<u32>;
@group(0) @binding(4) var<storage, read> shares: array<Share>;

struct Mean {
  @builtin(position) position: vec4f,
  @location(0) level: f32,  // whole on a contour
}

@vertex
fn vertex(@builtin(vertex_index) point: u32) -> Mean {
  var mean = 0.0;
  for (var i = firstShares[point]; i < firstShares[point + 1u]; i++) {
    mean += shares[i].weight * (shown[shares[i].cell] - view.low);
  }
  return Mean(toClip(places[point]), view.contours * mean / view.span - 0.5);
}

@fragment
fn fragment(mean: Mean) -> @location(0) vec4f {
  let slope = length(vec2f(dpdx(mean.level), dpdy(mean.level)));
  let nearest = clamp(round(mean.level), 0.0, view.contours - 1.0);
  let gap = abs(mean.level - nearest) / max(slope, 1e-20);
  // A plateau that lies on a level is no line.
  let cover = select(0.0, saturate(0.45 * view.pixelRatio + 0.5 - gap), slope > 1e-5);
  return 0.7 * cover * vec4f(view.ink, 1.0);
}
