# A client's types. The package and the output file are given in generate.go.
generate:
  models: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [ACL, JWK, DMARC, RUA, CC, BCC, ASM, IDs, URIs, MFA]
  skip-prune: true
  overlay: {path: config/overlay.yaml, strict: false} # Most actions are for another service.
  user-templates:
    imports.tmpl: templates/shared.tmpl
    typedef.tmpl: templates/types.tmpl
    param-types.tmpl: templates/params.tmpl
    constants.tmpl: templates/silent.tmpl
    request-bodies.tmpl: templates/silent.tmpl
    additional-properties.tmpl: templates/silent.tmpl
    union.tmpl: templates/silent.tmpl
    union-and-additional-properties.tmpl: templates/silent.tmpl
