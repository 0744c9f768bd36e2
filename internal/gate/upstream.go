package gate

// IsUpstream reports whether the import at a path, as in [Version.Paths], is a copy of someone else's ontology.
func (p Policy) IsUpstream(path string) bool { return isUpstream(p.List(UpstreamSetting), path) }
