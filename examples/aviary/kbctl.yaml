files: [aviary.kb]
policy:
  gate: editorial
