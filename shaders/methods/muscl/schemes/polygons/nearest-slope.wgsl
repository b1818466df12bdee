// Constraints whose directions differ by less than this angle are parallel, as opposite sides of a rectangle are.
// With a smaller one, rounding would decide where they cross.
const PARALLEL = 1e-4;

// The admissible slope that is nearest to `aim`, by Seidel's incremental method (1991): when the best slope so far
// breaks the next constraint, the new best lies on that constraint's line.
fn nearestSlope(aim: vec2f, within: Admissible) -> vec2f {
  var slope = aim;
  for (var k = 0u; k < SIDES; k++) {
    let point = vec2f(within.x[k], within.y[k]);
    let rise = dot(point, slope);
    let bound = clamp(rise, min(within.reach[k], 0.0), max(within.reach[k], 0.0));
    if (bound != rise) {
      let perLength = 1.0 / length(point);
      let foot = point * (bound * perLength * perLength);
      let along = perLength * vec2f(-point.y, point.x);
      var place = dot(along, aim);
      for (var m = 0u; m < SIDES; m++) {
        let other = vec2f(within.x[m], within.y[m]);
        let rate = dot(other, along);
        if (m < k && rate * rate > PARALLEL * PARALLEL * dot(other, other)) {
          let ends = (vec2f(0.0, within.reach[m]) - dot(other, foot)) / rate;
          place = clamp(place, min(ends.x, ends.y), max(ends.x, ends.y));
        }
      }
      slope = foot + place * along;
    }
  }
  return slope;
}
