// Water enters at the inner depth, or at the critical one if that is more. It can be drawn off no faster
// than critically.
fn dischargeBoundary(edge: u32, inner: Values) -> Values {
  let q = max(inflow(edge), -inner[H] * sqrt(gravity() * inner[H]));
  let scaled = max(q, 0.0) / sqrt(gravity());
  let h = max(inner[H], scaled * inverseCubeRoot(scaled));
  let velocity = -q / max(h, TINY) * boundaryNormal(edge);
  return onSlope(edge, inner, ghostOf(edge, inner, pinned(h - inner[H]), velocity), 1.0);
}
