// MUSCL–Hancock (van Leer 1984): the limited slopes, and then half a step from those slopes alone.
fn predict(cell: u32, seen: Neighbourhood) -> Prediction {
  return predictFaces(cell, seen, reconstructedSides(cell, seen));
}
