# A client's methods. The package and the output file are given in generate.go.
generate:
  client: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [ACL, JWK, DMARC, RUA, CC, BCC, ASM, IDs, URIs, MFA]
  skip-prune: true
  overlay: {path: config/overlay.yaml, strict: false} # Most actions are for another service.
  user-templates:
    imports.tmpl: templates/shared.tmpl
    client.tmpl: templates/client.tmpl
    client-with-responses.tmpl: templates/silent.tmpl
