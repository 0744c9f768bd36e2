# Give each bird that has no label one from its IRI.
INSERT { ?bird rdfs:label ?label }
WHERE {
  ?bird rdfs:subClassOf+ :Bird .
  FILTER NOT EXISTS { ?bird rdfs:label [] }
  BIND (STRLANG(LCASE(STRAFTER(STR(?bird), "#")), "en") AS ?label)
}
