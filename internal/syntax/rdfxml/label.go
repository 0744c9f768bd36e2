package rdfxml

// NodeID returns the rdf:nodeID that is read as the given label.
func NodeID(label string) string {
	if needsGuard(label) {
		return guard + label
	}
	return label
}
