overlay: 1.0.0
info:
  title: Go types of the scai module
  version: "1"
  description: |
    What our generated code needs and other users of the specs do not. The Go types named here are
    written by hand in the client packages. One file serves all five specs, so each target selects
    its service by title.
actions:
  - target: $.components[?$.info.title == 'ScaiFlow'].Compilation.properties.errors.items
    update: {x-go-type: CompilerMessage}
  - target: $.components[?$.info.title == 'ScaiFlow'].NodeConfig.properties['instance_key', 'version']
    update: {x-go-type: string}
  - target: $.components[?$.info.title == 'ScaiGrid']['Core', 'CreateCoreRequest', 'UpdateCoreRequest'].properties.environment
    update: {x-go-type: Environment}
  - target: $.components[?$.info.title == 'ScaiGrid'].ChatRequest.properties.stop
    update: {x-go-type: "[]string"}
  - target: $.components[?$.info.title == 'ScaiGrid'].EmbedRequest.properties.input
    update: {x-go-type: "[]string"}
  - target: $.components[?$.info.title == 'ScaiGrid']['Event', 'WebhookDelivery'].properties.event_type
    update: {x-go-type: EventType}
  - target: $.components[?$.info.title == 'ScaiGrid']['Webhook', 'CreateWebhookRequest', 'UpdateWebhookRequest'].properties.events
    update: {x-go-type: "[]EventType"}
  - target: $.components[?$.info.title == 'ScaiGrid'].UpdateModuleConfigRequest.properties.scope_config.additionalProperties
    update: {x-go-type: json.RawMessage}
  - target: $.components[?$.info.title == 'ScaiSend']['SendMailRequest', 'Personalization'].properties.custom_args
    update: {x-go-type: "map[string]string"}
  - target: $.components[?$.info.title == 'ScaiSend'].Attachment.properties.content
    update: {x-go-type: "[]byte"}
  - target: $.components[?$.info.title == 'ScaiSend'].ASM.properties.group_id
    update: {x-go-type: UnsubscribeGroupID}
  - target: $.components[?$.info.title == 'ScaiSend'].ASM.properties.groups_to_display.items
    update: {x-go-type: UnsubscribeGroupID}
  - target: $.components[?$.info.title == 'ScaiSend'].UnsubscribeGroup.properties.id
    update: {x-go-type: UnsubscribeGroupID}
  - target: $.components[?$.info.title == 'ScaiVault']['Secret', 'BatchSecret', 'PutSecretRequest'].properties.data
    update: {x-go-type: Data}
  - target: $.components[?$.info.title == 'ScaiVault'].SecretBatch.properties.secrets
    update: {x-go-type: BatchSecrets}
  - target: $.components[?$.info.title == 'ScaiVault'].Webhook
    description: These fields have no omitzero in Go, so that a disabled webhook is encoded with "enabled" false.
    update: {required: [name, url, events, enabled, status, created_at]}
