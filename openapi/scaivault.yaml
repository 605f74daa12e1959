openapi: 3.1.0
info:
  title: ScaiVault
  version: v1
  description: |
    The store for secrets. A call acts in the token's tenant, unless it names another with the header
    X-Tenant-ID or with the prefix /v1/t/{tenant_id} instead of /v1. The vendor's reference page for
    secrets was not available, so listing, deleting and the reply to a write are assumed.
servers:
  - url: https://scaivault.scailabs.ai
security:
  - bearer: []
tags:
  - {name: System}
  - {name: Authentication}
  - {name: Secrets}
  - {name: Policies}
  - {name: Audit}
  - {name: Webhooks}
  - {name: Subscriptions}
  - {name: Rotation}
  - {name: PKI}
  - {name: Identity}
x-untyped-groups: [dynamic secrets, federation, ACME and DNS providers, the policy test, secret policies,
  partner-wide secrets, audit summaries, identity roles, the workload token exchange]
x-unmodelled-routes:
  authenticated:
    - POST /v1/policies/test
    - GET /v1/audit/secrets/{path...}
    - GET /v1/audit/identities/{identity_id}
    - GET /v1/audit/summary
    - POST /v1/pki/acme/accounts
    - POST /v1/dns/providers
    - POST /v1/dynamic/engines
    - POST /v1/dynamic/engines/{engine}/creds/{role}
    - GET /v1/federation/backends
    - POST /v1/federation/backends
    - GET /v1/federation/backends/{id}
    - PATCH /v1/federation/backends/{id}
    - DELETE /v1/federation/backends/{id}
    - GET /v1/federation/backends/{id}/status
    - POST /v1/federation/backends/{id}/sync
    - GET /v1/federation/backends/{id}/conflicts
    - GET /v1/identity/resolve/{identity_type}/{identity_id}
    - GET /v1/identity/sync/history
    - GET /v1/identity/roles
    - GET /v1/identity/users/{user_id}/roles
    - PUT /v1/identity/users/{user_id}/roles
  open:
    - POST /v1/auth/exchange
    - GET /.well-known/acme-challenge/{token}
    - POST /v1/identity/webhooks/scaikey

paths:
  /v1/health:
    get:
      operationId: GetHealth
      tags: [System]
      summary: Reports whether the process is running. It does not check dependencies.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/health/ready:
    get:
      operationId: GetReadiness
      tags: [System]
      summary: Reports whether the service is ready for requests.
      description: |-
        If it is not, the error is a 503 whose Problems name the failing dependencies.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Readiness"}}}
        "503":
          description: A dependency is down. This is not the usual error body.
          content:
            application/json:
              schema:
                type: object
                required: [status, checks, errors]
                properties:
                  status: {type: string}
                  checks: {$ref: "#/components/schemas/ReadinessChecks"}
                  errors: {type: object, additionalProperties: {type: string}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/health/detailed:
    get:
      operationId: GetDetailedHealth
      tags: [System]
      summary: Reports the state of each dependency.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: documented
      x-permission: admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/DetailedHealth"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/version:
    get:
      operationId: GetVersion
      tags: [System]
      summary: Returns the service's version.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Version"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/metrics:
    get:
      operationId: GetMetrics
      tags: [System]
      summary: Returns the service's metrics as Prometheus text.
      description: |-
        A deployment may serve them on another port instead.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content:
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/whoami:
    get:
      operationId: GetMe
      tags: [Authentication]
      summary: Returns the identity behind the credential.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/authentication"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Me"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/introspect:
    post:
      operationId: IntrospectToken
      x-read: true
      tags: [Authentication]
      summary: Describes another token. An invalid or expired token is reported as inactive, not as an error.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/authentication"}
      x-evidence: documented
      x-permission: admin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/IntrospectTokenRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Introspection"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/secrets:
    get:
      operationId: ListSecrets
      tags: [Secrets]
      summary: Returns a page of the secrets that the caller may list, without their data.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/sdks/javascript"}
      x-evidence: assumed
      x-permission: secrets:list
      x-list: {at: secrets, paging: cursor}
      parameters:
        - {name: prefix, in: query, description: "Returns only the paths that start with this, such as apps/billing/.", schema: {type: string}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [secrets, cursor, has_more]
                properties:
                  secrets: {type: array, items: {$ref: "#/components/schemas/SecretSummary"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/secrets/batch:
    post:
      operationId: GetSecrets
      x-read: true
      tags: [Secrets]
      summary: Reads up to 100 secrets, and reports failures for each path separately.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/batch-operations"}
      x-evidence: partial
      x-permission: secrets:read
      x-idempotent: true
      x-raw: Client.GetSecrets
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/GetSecretsRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SecretBatch"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/secrets/{path}:
    parameters:
      - {name: path, in: path, required: true, x-slashes: keep, schema: &path {type: string, maxLength: 512, pattern: "^[a-z0-9_-]+(/[a-z0-9_-]+){0,9}$"}}
    get:
      operationId: GetSecret
      tags: [Secrets]
      summary: Returns a secret with its data.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/secrets"}
      x-evidence: documented
      x-permission: secrets:read
      parameters:
        - {name: version, in: query, description: The version to read. The default is the current one., schema: {type: integer}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Secret"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: PutSecret
      tags: [Secrets]
      summary: Creates a secret, or adds a version to it.
      description: |-
        A path has up to 10 segments of a-z, 0-9, _ and -. Every call adds a version, so the client does not
        retry a request that may have reached the server.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/secrets"}
      x-evidence: partial
      x-permission: secrets:write
      x-may-be-empty: {path: path}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PutSecretRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SecretSummary"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteSecret
      tags: [Secrets]
      summary: Deletes a secret with all its versions.
      description: |-
        Unless the delete is permanent, the path stays reserved for some time. A write to it then fails with
        [CodeSecretExists].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/sdks/javascript"}
      x-evidence: assumed
      x-permission: secrets:delete
      parameters:
        - {name: permanent, in: query, description: Removes the secret permanently and frees its path., schema: {type: boolean}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/policies:
    get:
      operationId: ListPolicies
      tags: [Policies]
      summary: Returns a page of access policies, without their rules.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: documented
      x-permission: policies:read
      x-list: {at: policies, paging: cursor}
      parameters:
        - {name: scope, in: query, description: "Returns only the tenant's own policies, or its partner's.", schema: {$ref: "#/components/schemas/PolicyScope"}}
        - {name: include_inactive, in: query, description: "Lists inactive policies too.", schema: {type: boolean}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [policies, cursor, has_more]
                properties:
                  policies: {type: array, items: {$ref: "#/components/schemas/PolicySummary"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreatePolicy
      tags: [Policies]
      summary: Creates an access policy, which grants nothing until it has a binding.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: documented
      x-permission: policies:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreatePolicyRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/policies/{policy_id}:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetPolicy
      tags: [Policies]
      summary: Returns a policy with its rules and bindings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdatePolicy
      tags: [Policies]
      summary: Replaces a policy's name, description and rules, and keeps its bindings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      x-idempotent: true
      x-may-be-empty: {id: policy_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdatePolicyRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: PatchPolicy
      tags: [Policies]
      summary: Changes the given fields of a policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      x-idempotent: true
      x-may-be-empty: {id: policy_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PatchPolicyRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeletePolicy
      tags: [Policies]
      summary: Deletes a policy. If the policy has bindings, the call fails with [CodePolicyInUse].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      parameters:
        - {name: force, in: query, description: "Deletes the bindings too.", schema: {type: boolean}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/policies/{policy_id}/bindings:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListBindings
      tags: [Policies]
      summary: Returns the bindings of a policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: named
      x-permission: policies:read
      x-list: {at: bindings}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [bindings]
                properties:
                  bindings: {type: array, items: {$ref: "#/components/schemas/Binding"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateBinding
      tags: [Policies]
      summary: Grants a policy to a user, a group or a service account.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      x-may-be-empty: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateBindingRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Binding"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/policies/{policy_id}/bindings/{binding_id}:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
      - {name: binding_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: DeleteBinding
      tags: [Policies]
      summary: Removes a binding.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: named
      x-permission: policies:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit/logs:
    get:
      operationId: ListAuditEntries
      tags: [Audit]
      summary: Returns a page of the tenant's audit log, which includes failed requests.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/audit"}
      x-evidence: documented
      x-permission: audit:read
      x-list: {at: logs, paging: cursor}
      parameters:
        - {name: from, in: query, description: Returns only the entries from this time on., schema: {type: string, format: date-time}}
        - {name: to, in: query, description: Returns only the entries up to this time., schema: {type: string, format: date-time}}
        - {name: action, in: query, explode: false, description: Returns only the entries with any of these actions., schema: {type: array, items: {$ref: "#/components/schemas/AuditAction"}}}
        - {name: identity_id, in: query, description: Returns only one identity's entries., schema: {type: string}}
        - {name: identity_type, in: query, description: Returns only the entries of one kind of identity., schema: {$ref: "#/components/schemas/IdentityType"}}
        - {name: path_prefix, in: query, description: Returns only the entries whose secret's path starts with this., schema: {type: string}}
        - {name: source_ip, in: query, description: Returns only the entries from one address., schema: {type: string}}
        - {name: request_id, in: query, description: Returns only the entries of one call., schema: {type: string}}
        - {name: success, in: query, x-pointer: true, description: "Returns only successes, or only failures.", schema: {type: boolean}}
        - {name: limit, in: query, description: The page size. The default is 100 and the maximum is 1000., schema: {type: integer, maximum: 1000, default: 100}}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [logs, cursor, has_more]
                properties:
                  logs: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit/export:
    post:
      operationId: CreateAuditExport
      tags: [Audit]
      summary: Starts copying part of the audit log to a bucket.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/audit"}
      x-evidence: documented
      x-permission: audit:export
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateAuditExportRequest"}}}
      responses:
        "202":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditExport"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit/exports:
    get:
      operationId: ListAuditExports
      tags: [Audit]
      summary: Returns the tenant's audit exports.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/audit"}
      x-evidence: named
      x-permission: audit:export
      x-list: {at: exports}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [exports]
                properties:
                  exports: {type: array, items: {$ref: "#/components/schemas/AuditExport"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit/exports/{export_id}:
    parameters:
      - {name: export_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetAuditExport
      tags: [Audit]
      summary: Returns an audit export. Its Status is completed when it has finished.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/audit"}
      x-evidence: partial
      x-permission: audit:export
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditExport"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks:
    get:
      operationId: ListWebhooks
      tags: [Webhooks]
      summary: Returns the tenant's webhooks.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: documented
      x-permission: admin
      x-list: {at: webhooks}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [webhooks]
                properties:
                  webhooks: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateWebhook
      tags: [Webhooks]
      summary: Registers an endpoint for events. Use a [WebhookVerifier] to check the deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: documented
      x-permission: admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateWebhookRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetWebhook
      tags: [Webhooks]
      summary: Returns a webhook with its statistics and its last delivery.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: documented
      x-permission: admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateWebhook
      tags: [Webhooks]
      summary: Changes a webhook. A new secret is used from the next delivery.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: partial
      x-permission: admin
      x-idempotent: true
      x-may-be-empty: {id: webhook_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateWebhookRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteWebhook
      tags: [Webhooks]
      summary: Deletes a webhook.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: named
      x-permission: admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}/test:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: TestWebhook
      tags: [Webhooks]
      summary: Sends a test event. If the receiver rejects it, the call succeeds and the result shows the failure.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: documented
      x-permission: admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookTest"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}/deliveries:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListWebhookDeliveries
      tags: [Webhooks]
      summary: Returns a page of a webhook's deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/webhooks"}
      x-evidence: partial
      x-permission: admin
      x-list: {at: deliveries, paging: cursor}
      parameters:
        - {name: status, in: query, description: Returns only the deliveries in one state., schema: {$ref: "#/components/schemas/DeliveryStatus"}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [deliveries, cursor, has_more]
                properties:
                  deliveries: {type: array, items: {$ref: "#/components/schemas/WebhookDelivery"}}
                  cursor: {type: [string, "null"], x-assumed: true}
                  has_more: {type: boolean, x-assumed: true}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/subscriptions:
    get:
      operationId: ListSubscriptions
      tags: [Subscriptions]
      summary: Returns the caller's subscriptions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: named
      x-permission: subscriptions:read
      x-list: {at: subscriptions}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [subscriptions]
                properties:
                  subscriptions: {type: array, items: {$ref: "#/components/schemas/Subscription"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateSubscription
      tags: [Subscriptions]
      summary: Subscribes the caller to the events of some paths. [Client.Events] reads them.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: documented
      x-permission: subscriptions:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateSubscriptionRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Subscription"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/subscriptions/{subscription_id}:
    parameters:
      - {name: subscription_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetSubscription
      tags: [Subscriptions]
      summary: Returns a subscription.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: named
      x-permission: subscriptions:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Subscription"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateSubscription
      tags: [Subscriptions]
      summary: Changes a subscription's paths, events or delivery.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: partial
      x-permission: subscriptions:write
      x-idempotent: true
      x-may-be-empty: {id: subscription_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateSubscriptionRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Subscription"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteSubscription
      tags: [Subscriptions]
      summary: Deletes a subscription and its buffered events.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: named
      x-permission: subscriptions:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/subscriptions/{subscription_id}/poll:
    parameters:
      - {name: subscription_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: PollSubscription
      tags: [Subscriptions]
      summary: Waits for events on one of the caller's subscriptions.
      description: |-
        An event is returned again until it is acknowledged. [Client.Events] polls and acknowledges in a
        loop.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: documented
      x-permission: subscriptions:read
      x-timeout: 90
      parameters:
        - {name: timeout, in: query, x-pointer: true, description: How many seconds to wait. The default is 30 and the maximum is 60., schema: {type: integer, minimum: 0, maximum: 60, default: 30}}
        - {name: since_event_id, in: query, description: Omits this event and all earlier ones., schema: {type: string}}
        - {name: max_events, in: query, description: The maximum number of events. The default is 100., schema: {type: integer}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/EventBatch"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/subscriptions/{subscription_id}/ack:
    parameters:
      - {name: subscription_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: AcknowledgeEvents
      tags: [Subscriptions]
      summary: Marks events as handled, so that no poll returns them again.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/subscriptions"}
      x-evidence: partial
      x-permission: subscriptions:read
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AcknowledgeEventsRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies:
    get:
      operationId: ListRotationPolicies
      tags: [Rotation]
      summary: Returns a page of rotation policies.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: documented
      x-permission: admin
      x-list: {at: data, paging: cursor}
      parameters:
        - {name: active_only, in: query, description: Omits paused policies., schema: {type: boolean}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data, cursor, has_more]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/RotationPolicy"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateRotationPolicy
      tags: [Rotation]
      summary: Creates a rotation schedule, to which secrets can be attached.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: documented
      x-permission: admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateRotationPolicyRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/RotationPolicy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetRotationPolicy
      tags: [Rotation]
      summary: Returns a rotation policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/RotationPolicy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateRotationPolicy
      tags: [Rotation]
      summary: Changes a rotation policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      x-idempotent: true
      x-may-be-empty: {id: rotation_policy_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateRotationPolicyRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/RotationPolicy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteRotationPolicy
      tags: [Rotation]
      summary: Deletes a rotation policy, and detaches its secrets.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}/enable:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: EnableRotationPolicy
      tags: [Rotation]
      summary: Resumes a rotation policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      x-idempotent: true
      x-may-be-empty: {id: rotation_policy_id}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/RotationPolicy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}/disable:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: DisableRotationPolicy
      tags: [Rotation]
      summary: Pauses a rotation policy. Its secrets stay attached.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      x-idempotent: true
      x-may-be-empty: {id: rotation_policy_id}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/RotationPolicy"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}/secrets:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: AttachSecret
      tags: [Rotation]
      summary: Attaches a secret to a rotation policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: partial
      x-permission: admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AttachSecretRequest"}}}
      responses:
        "201": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}/secrets/{secret_path}:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
      - {name: secret_path, in: path, required: true, x-slashes: escape, schema: *path}
    delete:
      operationId: DetachSecret
      tags: [Rotation]
      summary: Detaches a secret from a rotation policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/rotation/policies/{rotation_policy_id}/rotate:
    parameters:
      - {name: rotation_policy_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: RotateSecrets
      tags: [Rotation]
      summary: Starts a rotation of a policy's secrets now.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/rotation"}
      x-evidence: named
      x-permission: secrets:rotate
      responses:
        "202": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/ca:
    get:
      operationId: ListCAs
      tags: [PKI]
      summary: Returns the tenant's certificate authorities.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      x-list: {at: data}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/CA"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateCA
      tags: [PKI]
      summary: Creates a root or an intermediate certificate authority.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: documented
      x-permission: pki:admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateCARequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CA"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/ca/{authority_id}:
    parameters:
      - {name: authority_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCA
      tags: [PKI]
      summary: Returns a certificate authority.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CA"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/ca/{authority_id}/certificate:
    parameters:
      - {name: authority_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCACertificate
      tags: [PKI]
      summary: Returns an authority's certificate as PEM.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: any
      x-raw: Client.GetCACertificate
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/CertificatePEM"}}
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/ca/{authority_id}/revoke:
    parameters:
      - {name: authority_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: RevokeCA
      tags: [PKI]
      summary: Revokes a certificate authority and all certificates that it issued.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RevokeCARequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/ca/{authority_id}/crl:
    parameters:
      - {name: authority_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCRL
      tags: [PKI]
      summary: Returns an authority's certificate revocation list as PEM.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: any
      x-raw: Client.GetCRL
      responses:
        "200":
          description: Success.
          content:
            text/plain: {schema: {type: string}}
            application/pkix-crl: {}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: RebuildCRL
      tags: [PKI]
      summary: Rebuilds an authority's certificate revocation list.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:admin
      x-idempotent: true
      x-may-be-empty: true
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CRL"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/roles:
    get:
      operationId: ListPKIRoles
      tags: [PKI]
      summary: Returns the tenant's roles for issuing certificates.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      x-list: {at: data}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/PKIRole"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreatePKIRole
      tags: [PKI]
      summary: Creates a role, which limits the certificates that can be issued with it.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:admin
      x-may-be-empty: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreatePKIRoleRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/PKIRole"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/roles/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetPKIRole
      tags: [PKI]
      summary: Returns a role.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/PKIRole"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdatePKIRole
      tags: [PKI]
      summary: Changes a role. Certificates that were already issued do not change.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      x-idempotent: true
      x-may-be-empty: {name: name}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdatePKIRoleRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/PKIRole"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeletePKIRole
      tags: [PKI]
      summary: Deletes a role.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/issue/{role}:
    parameters:
      - {name: role, in: path, required: true, schema: {type: string}}
    post:
      operationId: IssueCertificate
      tags: [PKI]
      summary: Generates a private key and a certificate. The key appears only in this reply.
      description: |-
        Use [WatchCertificate] to also renew the certificate.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:issue
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/IssueCertificateRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/IssuedCertificate"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/sign/{role}:
    parameters:
      - {name: role, in: path, required: true, schema: {type: string}}
    post:
      operationId: SignCertificate
      tags: [PKI]
      summary: Signs a certificate signing request. The private key stays with the caller.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:issue
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SignCertificateRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SignedCertificate"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/certificates:
    get:
      operationId: ListCertificates
      tags: [PKI]
      summary: Returns a page of the certificates that were issued.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: partial
      x-permission: pki:admin
      x-list: {at: data, paging: cursor}
      parameters:
        - {name: ca_id, in: query, x-go-name: CAID, description: Returns only one authority's certificates., schema: {type: string}}
        - {name: expiring_within, in: query, description: Returns only those that expire within a duration such as 30d., schema: {type: string}}
        - {name: include_revoked, in: query, description: "Lists revoked certificates too.", schema: {type: boolean}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data, cursor, has_more]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Certificate"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/certificates/{certificate_id}:
    parameters:
      - {name: certificate_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCertificate
      tags: [PKI]
      summary: Returns the details of a certificate.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Certificate"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/pki/certificates/{certificate_id}/pem:
    parameters:
      - {name: certificate_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCertificatePEM
      tags: [PKI]
      summary: Returns a certificate as PEM.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/pki"}
      x-evidence: named
      x-permission: pki:admin
      x-raw: Client.GetCertificatePEM
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/CertificatePEM"}}
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/partners:
    get:
      operationId: ListPartners
      tags: [Identity]
      summary: Returns a page of the partners in the vault's copy of ScaiKey's directory.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: documented
      x-permission: identity:read
      x-list: {at: partners, paging: page}
      parameters:
        - {name: status, in: query, description: Returns only those in one state., schema: {$ref: "#/components/schemas/Status"}}
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [partners, total]
                properties:
                  partners: {type: array, items: {$ref: "#/components/schemas/Partner"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/tenants:
    get:
      operationId: ListTenants
      tags: [Identity]
      summary: Returns a page of the tenants in the vault's copy of ScaiKey's directory.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: partial
      x-permission: identity:read
      x-list: {at: tenants, paging: page}
      parameters:
        - {name: partner_id, in: query, description: Returns only one partner's tenants., schema: {type: string}}
        - {name: status, in: query, description: Returns only those in one state., schema: {$ref: "#/components/schemas/Status"}}
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [tenants, total]
                properties:
                  tenants: {type: array, items: {$ref: "#/components/schemas/Tenant"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/tenants/{tenant_id}/users:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListUsers
      tags: [Identity]
      summary: Returns a page of a tenant's users, from the vault's copy of the directory.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: documented
      x-permission: identity:read
      x-list: {at: users, paging: page}
      parameters:
        - {name: status, in: query, description: Returns only those in one state., schema: {$ref: "#/components/schemas/Status"}}
        - {name: q, in: query, x-go-name: Search, description: Returns only users whose email or name contains this string., schema: {type: string}}
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [users, total]
                properties:
                  users: {type: array, items: {$ref: "#/components/schemas/User"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/tenants/{tenant_id}/groups:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListGroups
      tags: [Identity]
      summary: Returns a page of a tenant's groups, from the vault's copy of the directory.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: named
      x-permission: identity:read
      x-list: {at: groups, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [groups, total]
                properties:
                  groups: {type: array, items: {$ref: "#/components/schemas/Group"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/groups/{group_id}/members:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListGroupMembers
      tags: [Identity]
      summary: Returns the users in a group, from the vault's copy of the directory.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: documented
      x-permission: identity:read
      x-list: {at: members}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [members, total]
                properties:
                  members: {type: array, items: {$ref: "#/components/schemas/GroupMember"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/identity/sync:
    post:
      operationId: SyncDirectory
      tags: [Identity]
      summary: Makes the vault read ScaiKey's directory again.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/identity"}
      x-evidence: documented
      x-permission: identity:admin
      x-idempotent: true
      x-may-be-empty: true
      parameters:
        - {name: partner_id, in: query, description: "Reads only this partner.", schema: {type: string}}
        - {name: tenant_id, in: query, description: "Reads only this tenant.", schema: {type: string}}
      responses:
        "202":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/DirectorySync"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: A ScaiKey JWT or a personal access token.}

  parameters:
    Limit: {name: limit, in: query, description: The page size., schema: {type: integer}}
    Cursor: {name: cursor, in: query, description: The NextCursor of the previous page., schema: {type: string}}
    Page: {name: page, in: query, description: "The page number, starting at 1.", schema: {type: integer}}
    PageSize: {name: page_size, in: query, description: The page size., schema: {type: integer}}

  responses:
    ErrorResponse:
      description: An error response.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error:
                type: object
                required: [code, message, request_id]
                properties:
                  code: {type: string}
                  message: {type: string}
                  details: {type: object, additionalProperties: true}
                  request_id: {type: string}

  schemas:
    Health:
      description: The result of a liveness check.
      type: object
      required: [status, timestamp]
      properties:
        status: &status {type: string, x-essential: true}
        timestamp: &time {type: string, format: date-time}
    Readiness:
      description: The result of a successful readiness check.
      type: object
      required: [status, checks]
      properties:
        status: *status
        checks: {$ref: "#/components/schemas/ReadinessChecks"}
    DetailedHealth:
      description: The state of the service and of each dependency.
      type: object
      required: [status, version, uptime_seconds, checks]
      properties:
        status: *status
        version: {type: string}
        uptime_seconds: {type: integer}
        checks: {$ref: "#/components/schemas/HealthChecks"}
    HealthChecks:
      description: The state of each dependency.
      type: object
      required: [database, redis, encryption, s3]
      properties:
        database: {$ref: "#/components/schemas/HealthCheck"}
        redis: {$ref: "#/components/schemas/HealthCheck"}
        encryption: {$ref: "#/components/schemas/HealthCheck"}
        s3: {$ref: "#/components/schemas/HealthCheck"}
    HealthCheck:
      description: The state of one dependency. Only the fields that apply to it are set.
      type: object
      required: [status]
      properties:
        status: {type: string}
        latency_ms: {type: number, x-go-name: LatencyMS}
        pool_size: {type: integer}
        pool_available: {type: integer}
        memory_used_mb: {type: number, x-go-name: MemoryUsedMB}
        key_status: {type: string}
        last_rotation: *time
    Version:
      description: The release that a deployment runs.
      type: object
      required: [version]
      properties:
        version: {type: string, x-essential: true}
    ReadinessChecks:
      description: The state of each dependency, which is ok or error.
      type: object
      required: [database, redis, encryption]
      properties:
        database: {type: string}
        redis: {type: string}
        encryption: {type: string}

    IdentityType:
      description: The kind of an identity.
      type: string
      enum: [user, service_account, group]
    Me:
      description: A caller, as the vault sees it.
      type: object
      required: [identity_id, identity_type, tenant_id, partner_id, scopes]
      properties:
        identity_id: {type: string, x-essential: true, description: "Of the form user:<email> or sa:<name>."}
        identity_type: &identityType {$ref: "#/components/schemas/IdentityType"}
        tenant_id: &accessText {type: string, x-essential: if-present}
        partner_id: {type: string}
        scopes: &accessList {type: array, items: {type: string}, x-essential: if-present}
        display_name: {type: string, x-display: true}
        groups: {type: array, items: {type: string}, x-essential: if-present, description: "Each of the form group:<name>."}
        roles: *accessList
        mfa_verified_at: *time
        token_expires_at: &accessTime {type: string, format: date-time, x-essential: if-present}
    IntrospectTokenRequest:
      description: A token to inspect.
      type: object
      x-holds-secret: true
      required: [token]
      properties:
        token: {type: string, format: password}
    Introspection:
      description: The details of a token. For an inactive token, only Active is set.
      type: object
      required: [active]
      properties:
        active: {type: boolean, x-essential: true}
        identity_id: &identityID {type: string, description: "Of the form user:<email>, sa:<name> or system:<name>."}
        identity_type: *identityType
        tenant_id: *accessText
        scopes: *accessList
        expires_at: *accessTime
        issued_at: *time

    SecretType:
      description: A hint about what a secret contains. All types are stored in the same way.
      type: string
      enum: [kv, json, certificate, ssh_key, api_key]
      x-enum-varnames: [KV, JSON, Certificate, SSHKey, APIKey]
    Metadata:
      description: The part of a secret that is not confidential. Custom pairs are in Extra.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      properties:
        description: {type: string, x-display: true}
        tags: &strings {type: array, items: {type: string}}
        owner: {type: string}
    Secret:
      description: A version of a secret, with its data.
      type: object
      x-holds-secret: true
      required: [path, secret_type, version, data]
      properties:
        path: {type: string}
        secret_type: &secretType {$ref: "#/components/schemas/SecretType"}
        version: &version {type: integer, description: "The page number, starting at 1."}
        data: &data {type: object, additionalProperties: true, x-holds-secret: true, x-essential: true}
        metadata: &metadata {$ref: "#/components/schemas/Metadata"}
        created_at: &displayTime {type: string, format: date-time, x-display: true}
        updated_at: *displayTime
        expires_at: &expiry {type: [string, "null"], format: date-time, description: Zero means never.}
        last_accessed_at: *time
        rotation_policy_id: {type: string}
        secret_policy_id: {type: string}
    SecretSummary:
      description: A secret without its data.
      type: object
      x-assumed: true
      required: [path, version]
      properties:
        path: {type: string, x-essential: true}
        secret_type: *secretType
        version: *version
        metadata: *metadata
        created_at: *displayTime
        updated_at: *displayTime
        expires_at: *expiry
    PutSecretRequest:
      description: A new version of a secret.
      type: object
      x-holds-secret: true
      required: [data]
      properties:
        data: {type: object, additionalProperties: true, x-holds-secret: true}
        secret_type: *secretType
        metadata: *metadata
        options: {$ref: "#/components/schemas/PutSecretOptions"}
    PutSecretOptions:
      description: The settings for the expiry, versions and rotation of a secret.
      type: object
      properties:
        max_versions: {type: integer, description: How many versions to keep.}
        expires_in: {type: string, description: "A duration such as 15m, 48h or 90d."}
        rotation_policy_id: {type: string}
    GetSecretsRequest:
      description: A list of secrets to read.
      type: object
      required: [paths]
      properties:
        paths: {type: array, items: {type: string}, maxItems: 100}
        options: {$ref: "#/components/schemas/GetSecretsOptions"}
    GetSecretsOptions:
      description: The settings of a batch read.
      type: object
      properties:
        include_metadata: {type: boolean}
        fail_fast: {type: boolean, description: Stops at the first path that fails.}
        version: {type: integer, description: The version to read for every path.}
    SecretBatch:
      description: The result of a batch read. Both maps are keyed by path.
      type: object
      x-holds-secret: true
      required: [secrets, errors]
      properties:
        secrets: {type: object, x-essential: if-present, additionalProperties: {$ref: "#/components/schemas/BatchSecret"}}
        errors: {type: object, additionalProperties: {$ref: "#/components/schemas/BatchFailure"}}
    BatchSecret:
      description: A secret in a batch.
      type: object
      x-holds-secret: true
      required: [data, version, secret_type]
      properties:
        data: *data
        version: *version
        secret_type: *secretType
        metadata: {$ref: "#/components/schemas/Metadata", x-assumed: true}
    BatchFailure:
      description: The reason why a path in a batch was not read.
      type: object
      required: [code, message]
      properties:
        code: {type: string, description: "Such as [CodeSecretNotFound] or [CodeAccessDenied]."}
        message: {type: string}

    Permission:
      description: An action that a rule allows. Admin includes all the others.
      type: string
      enum: [read, write, delete, list, rotate, admin]
    Rule:
      description: A grant of permissions on the paths that match a pattern.
      type: object
      required: [path_pattern, permissions]
      properties:
        path_pattern: {type: string, x-essential: if-present, description: "A glob over the whole path. * matches one segment, ** any number of segments, and ? one character."}
        permissions: {type: array, minItems: 1, x-essential: if-present, items: {$ref: "#/components/schemas/Permission"}}
        conditions: {$ref: "#/components/schemas/Conditions", x-essential: if-present}
    Conditions:
      description: The conditions under which a rule applies. A time window is kept in Extra, because its shape is not published.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      properties:
        ip_ranges: {type: array, items: {type: string}, description: CIDR ranges that the caller must be in.}
        require_mfa: {type: boolean}
    PolicyScope:
      description: "The scope of a policy: one tenant, or all tenants of a partner."
      type: string
      enum: [tenant, partner]
    Policy:
      description: A set of rules, and the identities that they apply to.
      type: object
      required: [id, name, rules]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        rules: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Rule"}}
        bindings: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Binding"}}
        is_active: {type: boolean, x-essential: if-present, description: "Also false if the reply omits it, as one published example does. [PolicySummary] always has it."}
        created_at: *displayTime
        updated_at: *displayTime
    PolicySummary:
      description: A policy in a list.
      type: object
      required: [id, name, rule_count, binding_count, is_active, created_at, updated_at]
      properties:
        id: {type: string}
        name: {type: string}
        rule_count: {type: integer}
        binding_count: {type: integer}
        is_active: &active {type: boolean, x-essential: if-present}
        created_at: *displayTime
        updated_at: *displayTime
    CreatePolicyRequest:
      description: A new policy. By default, it belongs to the tenant.
      type: object
      required: [name, rules]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        rules: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Rule"}}
        scope: {$ref: "#/components/schemas/PolicyScope"}
    UpdatePolicyRequest:
      description: The new content of a policy.
      type: object
      x-assumed: true
      required: [name, rules]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        rules: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Rule"}}
        is_active: {type: boolean, x-pointer: true, description: Nil leaves it unchanged.}
    PatchPolicyRequest:
      description: A change to a policy.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        rules: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Rule"}}
        is_active: {type: boolean}
    Binding:
      description: A grant of a policy to an identity.
      type: object
      x-assumed: true
      required: [identity_type, identity_id]
      properties:
        id: {type: string, description: "May be empty in a [Policy]. Use [Client.ListBindings] to get it."}
        identity_type: *identityType
        identity_id:
          type: string
          x-essential: if-present
          description: >-
            Of the form user:<email>, group:<name> or sa:<name>, or an ID from ScaiKey. The vault's own engines
            are dynamic:<name> and system:<name>.
        expires_at: {type: [string, "null"], format: date-time, x-essential: if-present, description: Zero means never.}
        created_at: *displayTime
    CreateBindingRequest:
      description: A new binding.
      type: object
      required: [identity_type, identity_id]
      properties:
        identity_type: *identityType
        identity_id:
          type: string
          x-essential: if-present
          description: >-
            Of the form user:<email>, group:<name> or sa:<name>, or an ID from ScaiKey. The vault's own engines
            are dynamic:<name> and system:<name>.
        expires_at: {type: [string, "null"], format: date-time, x-essential: if-present, description: Zero means never.}

    AuditAction:
      description: The kind of an audit entry.
      type: string
      enum: [
        read, write, delete, list, rotate, policy_create, policy_update, policy_delete, policy_bind, policy_unbind,
        pki_issue, pki_sign, pki_revoke, pki_ca_create, dynamic_generate, dynamic_renew, dynamic_revoke,
        webhook_delivery, subscription_event, federation_sync, identity_sync, export_created]
      x-enum-varnames: [
        Read, Write, Delete, List, Rotate, PolicyCreate, PolicyUpdate, PolicyDelete, PolicyBind, PolicyUnbind,
        PKIIssue, PKISign, PKIRevoke, PKICACreate, DynamicGenerate, DynamicRenew, DynamicRevoke,
        WebhookDelivery, SubscriptionEvent, FederationSync, IdentitySync, ExportCreated]
    AuditEntry:
      description: An action that succeeded or failed.
      type: object
      required: [id, timestamp, action, identity_type, identity_id, request_id, success, duration_ms]
      properties:
        id: {type: string}
        timestamp: *time
        action: {$ref: "#/components/schemas/AuditAction"}
        identity_type: *identityType
        identity_id: *identityID
        secret_path: {type: string}
        source_ip: {type: string}
        user_agent: {type: string}
        request_id: {type: string}
        success: {type: boolean}
        duration_ms: {type: integer, x-go-name: DurationMS}
        extra_data: {type: object, additionalProperties: true}
    ExportFormat:
      description: The format of an audit export's files.
      type: string
      enum: [jsonl, csv]
      x-enum-varnames: [JSONL, CSV]
    DestinationType:
      description: The kind of store that an audit export goes to.
      type: string
      enum: [s3, gcs, azure_blob]
      x-enum-varnames: [S3, GCS, AzureBlob]
    ExportDestination:
      description: The bucket that an audit export goes to.
      type: object
      required: [type, bucket]
      properties:
        type: {$ref: "#/components/schemas/DestinationType"}
        bucket: {type: string}
        prefix: {type: string}
        credentials_path: {type: string, description: "The path of the secret that holds the bucket's keys."}
    AuditFilters:
      description: A selection of audit entries, as in [ListAuditEntriesParams].
      type: object
      properties:
        action: {type: string, description: "One action, or several joined by commas."}
        identity_id: {type: string}
        identity_type: *identityType
        path_prefix: {type: string}
        source_ip: {type: string}
        request_id: {type: string}
        success: {type: boolean, x-pointer: true}
    CreateAuditExportRequest:
      description: A part of the audit log, and where to copy it.
      type: object
      required: [destination]
      properties:
        from: *time
        to: *time
        format: {$ref: "#/components/schemas/ExportFormat"}
        filters: {$ref: "#/components/schemas/AuditFilters"}
        destination: {$ref: "#/components/schemas/ExportDestination"}
    AuditExport:
      description: A job that copies audit entries to a bucket.
      type: object
      required: [export_id, status, estimated_records]
      properties:
        export_id: {type: string, x-go-name: ID, x-essential: true, x-aliases: [id]}
        status: {type: string, description: It is completed when the export has finished. The other values are not published.}
        estimated_records: {type: integer}

    EventType:
      description: The kind of an event. The name webhook.test, for the event that [Client.TestWebhook] sends, is assumed.
      type: string
      enum: [
        secret.created, secret.updated, secret.deleted, secret.rotated, secret.expiring, secret.expired,
        secret.accessed, policy.created, policy.updated, policy.deleted, policy.binding.created,
        policy.binding.deleted, policy.violation, rotation.due, rotation.overdue, rotation.completed,
        rotation.failed, certificate.issued, certificate.renewed, certificate.revoked, certificate.expiring,
        webhook.test]
    Event:
      description: Something that happened in the vault. It never holds a secret's data.
      type: object
      required: [event_id, event_type, timestamp, data]
      properties:
        event_id: {type: string, x-go-name: ID, description: "An event may be delivered more than once, always with the same ID."}
        event_type: {$ref: "#/components/schemas/EventType", x-go-name: Type, x-essential: true}
        timestamp: {type: string, format: date-time, x-go-name: Time}
        tenant_id: {type: string, x-essential: if-present, description: May be empty in an event from a subscription.}
        partner_id: {type: string}
        identity_id: {type: string, x-go-name: ActorID, description: "Who caused it, such as system:rotation-scheduler."}
        path: {type: string, x-essential: if-present, description: The secret's path. Policies and certificates have none.}
        data: {type: object, additionalProperties: true, description: "Depends on Type. Methods such as [Event.SecretRotated] read the published shapes."}
        request_id: {type: string}
    SecretCreatedData:
      description: The data of secret.created.
      type: object
      required: [version, secret_type, created_by, tags, expires_at]
      properties:
        version: *version
        secret_type: *secretType
        created_by: {type: string}
        tags: *strings
        expires_at: *expiry
    SecretUpdatedData:
      description: The data of secret.updated.
      type: object
      required: [old_version, new_version, updated_by, is_rotation]
      properties:
        old_version: {type: integer}
        new_version: {type: integer}
        updated_by: {type: string}
        is_rotation: {type: boolean, description: Whether a rotation policy caused the write.}
    SecretDeletedData:
      description: The data of secret.deleted.
      type: object
      required: [version_count, deleted_by, permanent]
      properties:
        version_count: {type: integer}
        deleted_by: {type: string}
        permanent: {type: boolean}
        recoverable_until: {type: string, format: date-time, description: Zero after a permanent delete.}
    SecretRotatedData:
      description: The data of secret.rotated. A subscription may give only the two versions.
      type: object
      required: [old_version, new_version, auto_generated]
      properties:
        old_version: {type: integer}
        new_version: {type: integer}
        rotation_policy_id: {type: string}
        rotation_policy_name: {type: string}
        grace_period_ends: {type: string, format: date-time, description: When the old version stops being readable.}
        auto_generated: {type: boolean}
    SecretExpiringData:
      description: The data of secret.expiring.
      type: object
      required: [expires_at, days_remaining, threshold]
      properties:
        expires_at: *time
        days_remaining: {type: integer}
        threshold: {type: string, description: "The warning that was reached, such as 7d."}
    RotationDueData:
      description: The data of rotation.due.
      type: object
      required: [due_now]
      properties:
        due_now: {type: boolean, description: "False for a warning, and true once the vault waits for a new version."}
        threshold: {type: string, x-aliases: [warn_before], description: "The warning that was reached, such as 7d."}

    EventFilters:
      description: A set of additional filters on the delivered events. An empty field does not filter.
      type: object
      properties:
        path_prefix: {type: string}
        secret_type: *secretType
        tags: {type: array, items: {type: string}, description: The secret must have all of these.}
    Webhook:
      description: |-
        An endpoint that receives events.

        The vendor's example of [Client.GetWebhook] has only ID, Statistics and LastDelivery. If your
        deployment replies like that, the other fields are zero. [Client.ListWebhooks] returns them.
      type: object
      required: [id]
      properties:
        id: {type: string}
        name: {type: string}
        url: {type: string}
        events: &events {type: array, items: {$ref: "#/components/schemas/EventType"}}
        filters: {$ref: "#/components/schemas/EventFilters", x-assumed: true}
        enabled: {type: boolean}
        status: {type: string, description: Only healthy is published.}
        created_at: *displayTime
        statistics: {$ref: "#/components/schemas/WebhookStatistics"}
        last_delivery: {$ref: "#/components/schemas/WebhookDelivery"}
    WebhookStatistics:
      description: A summary of a webhook's deliveries. Only [Client.GetWebhook] gives it.
      type: object
      required: [deliveries_24h, success_rate_24h, avg_latency_ms]
      properties:
        deliveries_24h: {type: integer}
        success_rate_24h: {type: number, description: From 0 to 1.}
        avg_latency_ms: {type: number, x-go-name: AvgLatencyMS}
    CreateWebhookRequest:
      description: A new webhook.
      type: object
      x-holds-secret: true
      required: [name, url, secret, events]
      properties:
        name: {type: string}
        url: {type: string, description: An https address.}
        secret: {type: string, format: password, description: Signs the deliveries. The vendor advises 32 bytes or more.}
        events: *events
        filters: {$ref: "#/components/schemas/EventFilters"}
        enabled: {type: boolean, x-pointer: true, description: Nil means true.}
    UpdateWebhookRequest:
      description: A change to a webhook. Only the two fields for its secret are published.
      type: object
      x-holds-secret: true
      x-partial: true
      properties:
        name: {type: string}
        url: {type: string, description: An https address.}
        secret: {type: string, format: password, description: Signs the deliveries. The vendor advises 32 bytes or more.}
        events: *events
        filters: {$ref: "#/components/schemas/EventFilters", x-assumed: true}
        enabled: {type: boolean, x-assumed: true}
        previous_secret_ttl: {type: string, x-go-name: PreviousSecretTTL, description: "How long the old secret is kept, such as 24h."}
    DeliveryStatus:
      description: The state of a delivery.
      type: string
      enum: [success, failed, pending]
    WebhookDelivery:
      description: The delivery of one event to one webhook.
      type: object
      required: [id, timestamp, status]
      properties:
        id: {type: string}
        event_id: {type: string}
        event_type: {$ref: "#/components/schemas/EventType"}
        timestamp: *time
        status: {$ref: "#/components/schemas/DeliveryStatus"}
        response_code: {type: integer, description: "The receiver's HTTP status, or 0 if it did not respond."}
    WebhookTest:
      description: The result of a test delivery.
      type: object
      required: [delivery_id, status, response_code, duration_ms]
      properties:
        delivery_id: {type: string}
        status: {$ref: "#/components/schemas/DeliveryStatus", x-essential: true}
        response_code: {type: integer}
        duration_ms: {type: integer, x-go-name: DurationMS}

    DeliveryType:
      description: The way in which a subscription's events arrive.
      type: string
      enum: [polling, webhook]
    SubscriptionDelivery:
      description: The way in which a subscription's events arrive, with its settings.
      type: object
      x-holds-secret: true
      required: [type]
      properties:
        type: {$ref: "#/components/schemas/DeliveryType"}
        url: {type: string, description: For a webhook.}
        secret: {type: string, format: password, description: For a webhook. Replies never contain it.}
        buffer_size: {type: integer, description: "For polling, the number of events to buffer. The default is 1000."}
    Subscription:
      description: One identity's subscription to the events of some paths.
      type: object
      x-holds-secret: true
      required: [id, name, status, identity_id]
      properties:
        id: {type: string}
        name: {type: string}
        status: {type: string}
        identity_id: {type: string, description: The owner. Only the owner may poll.}
        paths: {type: array, items: {type: string}, x-assumed: true}
        events: {type: array, items: {$ref: "#/components/schemas/EventType"}, x-assumed: true}
        delivery: {$ref: "#/components/schemas/SubscriptionDelivery", x-assumed: true}
    CreateSubscriptionRequest:
      description: A new subscription.
      type: object
      x-holds-secret: true
      required: [name, paths, events, delivery]
      properties:
        name: {type: string}
        paths: {type: array, items: {type: string}, description: "Globs, as in a [Rule]."}
        events: *events
        delivery: {$ref: "#/components/schemas/SubscriptionDelivery"}
        filters: {$ref: "#/components/schemas/EventFilters", x-assumed: true}
    UpdateSubscriptionRequest:
      description: A change to a subscription.
      type: object
      x-holds-secret: true
      x-partial: true
      properties:
        paths: {type: array, items: {type: string}, description: "Globs, as in a [Rule]."}
        events: *events
        delivery: {$ref: "#/components/schemas/SubscriptionDelivery"}
    EventBatch:
      description: The result of a poll. It has no events if the poll timed out.
      type: object
      required: [events, has_more]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/Event"}, x-essential: true}
        has_more: {type: boolean}
    AcknowledgeEventsRequest:
      description: A list of events that were handled.
      type: object
      required: [event_ids]
      properties:
        event_ids: *strings

    RotationPolicy:
      description: A schedule on which secrets get new versions. Each secret's interval starts at its own last rotation.
      type: object
      required: [id, name, interval, interval_seconds, grace_period, auto_generate, is_active, secrets_count]
      properties:
        id: {type: string}
        name: {type: string, description: Unique in the tenant.}
        description: {type: string, x-display: true}
        interval: {type: string, description: A duration such as 90d.}
        grace_period: {type: string, description: "How long the old version stays readable: 48h by default."}
        warn_before: {type: string, description: "When rotation.due warns, as durations joined by commas: 7d,1d by default."}
        auto_generate: {type: boolean, description: "Whether the vault generates the new version. If not, it sends rotation.due and waits for you to write one."}
        secret_policy_id: {type: string, description: The secret policy that generates a new version.}
        webhook_ids: {type: array, items: {type: string}, description: The webhooks that receive this policy's events.}
        interval_seconds: {type: integer}
        is_active: *active
        secrets_count: {type: integer}
        created_at: *displayTime
    CreateRotationPolicyRequest:
      description: A new rotation policy.
      type: object
      required: [name, interval]
      properties:
        name: {type: string, description: Unique in the tenant.}
        description: {type: string, x-display: true}
        interval: {type: string, description: A duration such as 90d.}
        grace_period: {type: string, description: "How long the old version stays readable: 48h by default."}
        warn_before: {type: string, description: "When rotation.due warns, as durations joined by commas: 7d,1d by default."}
        auto_generate: {type: boolean, description: "Whether the vault generates the new version. If not, it sends rotation.due and waits for you to write one."}
        secret_policy_id: {type: string, description: The secret policy that generates a new version.}
        webhook_ids: {type: array, items: {type: string}, description: The webhooks that receive this policy's events.}
    UpdateRotationPolicyRequest:
      description: A change to a rotation policy.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string, description: Unique in the tenant.}
        description: {type: string, x-display: true}
        interval: {type: string, description: A duration such as 90d.}
        grace_period: {type: string, description: "How long the old version stays readable: 48h by default."}
        warn_before: {type: string, description: "When rotation.due warns, as durations joined by commas: 7d,1d by default."}
        auto_generate: {type: boolean, description: "Whether the vault generates the new version. If not, it sends rotation.due and waits for you to write one."}
        secret_policy_id: {type: string, description: The secret policy that generates a new version.}
        webhook_ids: {type: array, items: {type: string}, description: The webhooks that receive this policy's events.}
    AttachSecretRequest:
      description: A secret to rotate.
      type: object
      required: [secret_path]
      properties:
        secret_path: {type: string}

    CAType:
      description: The position of a certificate authority in its chain.
      type: string
      enum: [root, intermediate]
    KeyType:
      description: The algorithm of a key.
      type: string
      enum: [rsa, ec]
      x-enum-varnames: [RSA, EC]
    CA:
      description: A certificate authority.
      type: object
      required: [id, name, common_name, ca_type, key_type, key_size, valid_from, valid_until, is_active, certificates_issued, created_at]
      properties:
        id: {type: string}
        name: {type: string, description: Unique in the tenant.}
        common_name: {type: string}
        ca_type: {$ref: "#/components/schemas/CAType", x-go-name: CAType}
        key_type: &keyType {$ref: "#/components/schemas/KeyType"}
        key_size: &keySize {type: integer, description: "2048 or 4096 for RSA, and 256 or 384 for EC."}
        valid_from: *time
        valid_until: *accessTime
        is_active: *active
        certificates_issued: {type: integer}
        created_at: *displayTime
    CreateCARequest:
      description: A new certificate authority. Its key is RSA unless KeyType says otherwise.
      type: object
      required: [name, common_name, ca_type]
      properties:
        name: {type: string, description: Unique in the tenant.}
        common_name: {type: string}
        ca_type: {$ref: "#/components/schemas/CAType", x-go-name: CAType}
        key_type: *keyType
        key_size: *keySize
        parent_ca_id: {type: string, x-go-name: ParentCAID, description: The authority that signs an intermediate.}
        validity_days: {type: integer, description: "By default 3650 for a root, and 1825 for an intermediate."}
    RevokeCARequest:
      description: The reason why an authority is revoked.
      type: object
      properties:
        reason: {type: string}
    CertificatePEM:
      description: A certificate inside JSON.
      type: object
      x-wire-only: true
      required: [certificate_pem]
      properties:
        certificate_pem: {type: string}
    CRL:
      description: A certificate revocation list. If the reply uses other field names, get the list with [Client.GetCRL].
      type: object
      x-assumed: true
      required: [crl_pem, next_update]
      properties:
        crl_pem: {type: string, x-go-name: PEM}
        next_update: *time
    PKIRole:
      description: The limits within which an authority issues certificates.
      type: object
      x-assumed: true
      required: [name, ca_id, allowed_domains, allow_subdomains, allow_ip_sans, require_cn, store_private_keys]
      properties:
        name: {type: string, x-essential: true}
        ca_id: {type: string, x-go-name: CAID}
        allowed_domains: *accessList
        allow_subdomains: {type: boolean, x-essential: if-present}
        allow_ip_sans: {type: boolean, x-go-name: AllowIPSANs, x-essential: if-present}
        max_ttl: {type: string, x-go-name: MaxTTL, description: "The maximum lifetime of a certificate, such as 720h."}
        key_type: *keyType
        key_bits: *keySize
        require_cn: {type: boolean, x-go-name: RequireCN, description: Whether a signing request must have a common name.}
        store_private_keys: {type: boolean}
    CreatePKIRoleRequest:
      description: A new role.
      type: object
      required: [name, ca_id, allowed_domains]
      properties:
        name: {type: string}
        ca_id: {type: string, x-go-name: CAID}
        allowed_domains: *accessList
        allow_subdomains: {type: boolean, x-essential: if-present}
        allow_ip_sans: {type: boolean, x-go-name: AllowIPSANs, x-essential: if-present}
        max_ttl: {type: string, x-go-name: MaxTTL, description: "The maximum lifetime of a certificate, such as 720h."}
        key_type: *keyType
        key_bits: *keySize
        require_cn: {type: boolean, x-go-name: RequireCN, description: Whether a signing request must have a common name.}
        store_private_keys: {type: boolean}
    UpdatePKIRoleRequest:
      description: A change to a role.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        ca_id: {type: string, x-go-name: CAID}
        allowed_domains: *accessList
        allow_subdomains: {type: boolean, x-essential: if-present}
        allow_ip_sans: {type: boolean, x-go-name: AllowIPSANs, x-essential: if-present}
        max_ttl: {type: string, x-go-name: MaxTTL, description: "The maximum lifetime of a certificate, such as 720h."}
        key_type: *keyType
        key_bits: *keySize
        require_cn: {type: boolean, x-go-name: RequireCN, description: Whether a signing request must have a common name.}
        store_private_keys: {type: boolean}
    IssueCertificateRequest:
      description: The names that a new certificate is for.
      type: object
      required: [common_name]
      properties:
        common_name: {type: string}
        alt_names: *strings
        ip_sans: {type: array, items: {type: string}, x-go-name: IPSANs}
        ttl: &ttl {type: string, x-go-name: TTL, description: A duration such as 24h.}
    IssuedCertificate:
      description: A new certificate with its key. [IssuedCertificate.TLSCertificate] converts it for crypto/tls.
      type: object
      x-holds-secret: true
      required: [certificate, private_key, ca_chain, serial_number, not_after]
      properties:
        private_key: {type: string, format: password, x-essential: true, description: As PEM.}
        certificate: {type: string, x-essential: true, x-aliases: [certificate_pem], description: As PEM.}
        ca_chain: {type: array, items: {type: string}, x-go-name: CAChain, x-assumed: true, description: "The authorities as PEM, the issuer first."}
        serial_number: {type: string}
        not_after: *time
    SignCertificateRequest:
      description: A certificate signing request.
      type: object
      required: [csr_pem]
      properties:
        csr_pem: {type: string, x-go-name: CSRPEM}
        ttl: *ttl
        san: {type: array, items: {type: string}, x-go-name: SAN, description: Additional DNS names and IP addresses.}
    SignedCertificate:
      description: A new certificate for the caller's own key.
      type: object
      x-assumed: true
      required: [certificate, ca_chain, serial_number, not_after]
      properties:
        certificate: {type: string, x-essential: true, x-aliases: [certificate_pem], description: As PEM.}
        ca_chain: {type: array, items: {type: string}, x-go-name: CAChain, x-assumed: true, description: "The authorities as PEM, the issuer first."}
        serial_number: {type: string}
        not_after: *time
    Certificate:
      description: The record of a certificate that was issued.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string}
        ca_id: {type: string, x-go-name: CAID}
        common_name: {type: string}
        serial_number: {type: string}
        not_before: *time
        not_after: *accessTime
        revoked_at: {type: string, format: date-time, x-essential: if-present, description: Zero unless it is revoked.}

    Status:
      description: The state of a partner, a tenant or a user in ScaiKey.
      type: string
      enum: [ACTIVE, SUSPENDED]
    Partner:
      description: The vault's copy of a partner.
      type: object
      required: [id, name, slug, status, last_synced_at]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
        status: &identityStatus {$ref: "#/components/schemas/Status", x-essential: if-present}
        last_synced_at: *time
        region: {type: string}
    Tenant:
      description: The vault's copy of a tenant.
      type: object
      x-assumed: true
      required: [id, name, slug, status, last_synced_at]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
        status: *identityStatus
        last_synced_at: *time
        partner_id: {type: string}
    User:
      description: The vault's copy of a user.
      type: object
      required: [id, tenant_id, email, display_name, status, mfa_enabled, groups, roles, last_synced_at]
      properties:
        id: {type: string}
        tenant_id: *accessText
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: *identityStatus
        mfa_enabled: {type: boolean}
        groups: *accessList
        roles: *accessList
        last_synced_at: *time
    Group:
      description: The vault's copy of a group.
      type: object
      x-assumed: true
      required: [id, name]
      properties:
        id: {type: string}
        tenant_id: *accessText
        name: {type: string}
        last_synced_at: *time
    GroupMember:
      description: A user in a group.
      type: object
      required: [user_id, email, membership_type]
      properties:
        user_id: {type: string, x-essential: true}
        email: {type: string}
        membership_type: {type: string, description: Only DIRECT is published.}
        added_at: *displayTime
    DirectorySync:
      description: A sync with ScaiKey's directory that has been started.
      type: object
      required: [sync_id, status, started_at]
      properties:
        sync_id: {type: string, x-go-name: ID}
        status: {type: string}
        started_at: *time
