fn fromReservoir(edge: u32, inner: Values, plain: Values) -> Values {
  return plain;
}
