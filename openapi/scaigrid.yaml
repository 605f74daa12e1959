openapi: 3.1.0
info:
  title: ScaiGrid
  version: v1
  description: |
    The AI gateway: access control, models, inference, accounting and the ScaiCore module. The vendor
    publishes most requests but few replies, so many reply schemas are assumed. A success may also have
    "status": "ok" next to its data.
servers:
  - url: https://scaigrid.scailabs.ai
security:
  - bearer: []
tags:
  - name: Sign-in
  - name: Users
  - name: API keys
  - name: Roles
  - name: Audit
  - name: Health
  - name: Cores
  - name: Models
  - name: Inference
  - name: Sessions
  - name: OpenAI dialect
  - name: Accounting
  - name: Webhooks
  - name: Modules
x-untyped-groups:
  - the sign-in callback, which only a browser calls
  - catalogue administration (writing models, their avatars, backends and providers)
  - model access, model groups and routing policies
  - plain text generation and batches, in both dialects
  - rooms
  - updating and deleting budgets
  - a Core's bundles, checkpoints, plugins, triggers, delegation and logs, and stopping, unpublishing and deleting it
  - modules other than ScaiCore
  - MCP and gRPC
x-unmodelled-routes:
  authenticated:
    - POST /v1/modules/scaicore/cores/parse-bundle
    - POST /v1/models
    - PUT /v1/models/{model_id}
    - DELETE /v1/models/{model_id}
    - POST /v1/models/{model_id}/avatar
    - GET /v1/backends
    - POST /v1/backends
    - GET /v1/backends/{backend_id}
    - PUT /v1/backends/{backend_id}
    - DELETE /v1/backends/{backend_id}
    - GET /v1/backends/{backend_id}/health
    - GET /v1/providers
    - POST /v1/providers
    - GET /v1/providers/{provider_id}
    - PUT /v1/providers/{provider_id}
    - DELETE /v1/providers/{provider_id}
    - POST /v1/providers/{provider_id}/discover
    - POST /v1/inference/generate
    - POST /v1/inference/batch
    - GET /v1/inference/batch
    - GET /v1/inference/batch/{batch_id}
    - POST /v1/inference/batch/{batch_id}/cancel
    - POST /oai/v1/batches
    - GET /oai/v1/batches/{id}
    - POST /oai/v1/batches/{id}/cancel
    - POST /v1/chat/completions
    - POST /v1/rooms
    - GET /v1/rooms
    - GET /v1/rooms/{room_id}
    - PATCH /v1/rooms/{room_id}
    - DELETE /v1/rooms/{room_id}
    - POST /v1/rooms/{room_id}/members
  open:
    - GET /v1/auth/callback
    - GET /v1/models/{model_id}/avatar

paths:
  /v1/auth/identify:
    post:
      operationId: Identify
      x-read: true
      tags: [Sign-in]
      summary: Returns the tenants that an email address can sign in to.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      security: []
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/IdentifyRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: &ok {type: string, enum: [ok]}, data: {$ref: "#/components/schemas/Identity"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/authorize:
    post:
      operationId: Authorize
      tags: [Sign-in]
      summary: Starts a sign-in with a PKCE challenge and a state that the caller has generated.
      description: Most callers should use [Client.BeginLogin], which generates both.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      security: []
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AuthorizeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Authorization"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/token:
    post:
      operationId: ExchangeCode
      tags: [Sign-in]
      summary: Exchanges the authorization code of a sign-in for tokens.
      x-raw: Client.ExchangeCode, Client.FinishLogin
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      security: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ExchangeCodeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/TokenReply"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/refresh:
    post:
      operationId: RefreshTokens
      tags: [Sign-in]
      summary: Exchanges a refresh token for new tokens.
      x-raw: Client.RefreshTokens, Client.UserCredential
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      security: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RefreshTokensRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/TokenReply"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/logout:
    post:
      operationId: Logout
      tags: [Sign-in]
      summary: Ends the caller's session. Its token is rejected from then on.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      x-signs-out: true
      x-permission: any
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/auth/me:
    get:
      operationId: GetAuthMe
      tags: [Users]
      summary: Returns the same as [Client.GetMe], from another route.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Me"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/me:
    get:
      operationId: GetMe
      tags: [Users]
      summary: Returns the caller's identity, roles and permissions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Me"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/users:
    get:
      operationId: ListUsers
      tags: [Users]
      summary: Returns a page of the users of the caller's tenant.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {name: status, in: query, description: Returns only the users with one status., schema: {$ref: "#/components/schemas/UserStatus"}}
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/User"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/users/{user_id}:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetUser
      tags: [Users]
      summary: Returns a user.
      description: Reading another user needs users:manage.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteUser
      tags: [Users]
      summary: Soft-deletes a user, revokes their API keys and ends their sessions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/users/{user_id}/roles:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: SetUserRoles
      tags: [Users]
      summary: Replaces a user's built-in and custom roles.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-may-be-empty: {id: user_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetUserRolesRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/users/{user_id}/module-permissions:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListModulePermissions
      tags: [Users]
      summary: Returns the module permissions that a user holds directly, not through a role.
      description: Reading another user's permissions is assumed to need users:manage.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      x-list: {at: data.permissions}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [permissions], properties: {permissions: {type: array, items: {type: string}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: SetModulePermissions
      tags: [Users]
      summary: Replaces the module permissions that a user holds directly.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetModulePermissionsRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/api-keys:
    get:
      operationId: ListAPIKeys
      tags: [API keys]
      summary: Returns a page of the caller's own API keys, without their secrets.
      description: The paging is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/APIKey"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateAPIKey
      tags: [API keys]
      summary: Creates a key that has its owner's permissions.
      description: The key appears only in this reply.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: documented
      x-permission: api_keys:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateAPIKeyRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CreatedAPIKey"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/api-keys/{key_id}:
    parameters:
      - {name: key_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: RevokeAPIKey
      tags: [API keys]
      summary: Revokes a key immediately and permanently. Running calls that use it also fail.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: api_keys:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/groups:
    get:
      operationId: ListGroups
      tags: [Users]
      summary: Returns a page of the tenant's groups, which come from ScaiKey.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Group"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/groups/{group_id}:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetGroup
      tags: [Users]
      summary: Returns a group with its members.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Group"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/role-mappings:
    get:
      operationId: ListRoleMappings
      tags: [Roles]
      summary: Returns a page of the tenant's mappings from groups to roles.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/RoleMapping"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateRoleMapping
      tags: [Roles]
      summary: Gives a role to the members of a ScaiKey group.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateRoleMappingRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/RoleMapping"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/role-mappings/{mapping_id}:
    parameters:
      - {name: mapping_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: UpdateRoleMapping
      tags: [Roles]
      summary: Changes the given fields of a mapping.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-may-be-empty: {id: mapping_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateRoleMappingRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/RoleMapping"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteRoleMapping
      tags: [Roles]
      summary: Deletes a mapping. Users lose the role that it gave them.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/custom-roles:
    get:
      operationId: ListCustomRoles
      tags: [Roles]
      summary: Returns a page of the tenant's custom roles.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/CustomRole"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateCustomRole
      tags: [Roles]
      summary: Creates a custom role. Assign it with [Client.SetUserRoles].
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateCustomRoleRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/custom-roles/available-permissions:
    get:
      operationId: GetAvailablePermissions
      tags: [Roles]
      summary: Returns the permissions that a custom role can contain.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/AvailablePermissions"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/custom-roles/{role_id}:
    parameters:
      - {name: role_id, in: path, required: true, x-reserved: [available-permissions], schema: {type: string}}
    get:
      operationId: GetCustomRole
      tags: [Roles]
      summary: Returns a custom role.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: documented
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdateCustomRole
      tags: [Roles]
      summary: Changes the given fields of a custom role.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-may-be-empty: {id: role_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateCustomRoleRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteCustomRole
      tags: [Roles]
      summary: Deletes a custom role. Its holders lose its permissions.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit-log:
    get:
      operationId: ListAuditEntries
      tags: [Audit]
      summary: Returns a page of the audit log.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/audit-log"}
      x-evidence: partial
      x-permission: admin:access or accounting:view_partner
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/AuditAction"}
        - {$ref: "#/components/parameters/AuditActor"}
        - {$ref: "#/components/parameters/AuditResourceType"}
        - {$ref: "#/components/parameters/AuditResource"}
        - {name: status, in: query, description: Returns only the successes or the failures., schema: {$ref: "#/components/schemas/AuditStatus"}}
        - {$ref: "#/components/parameters/AuditAddress"}
        - {$ref: "#/components/parameters/LogLimit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination", x-assumed: true}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /health:
    get:
      operationId: GetHealth
      tags: [Health]
      summary: Reports whether the service is up.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /health/ready:
    get:
      operationId: GetReadiness
      tags: [Health]
      summary: Reports whether the service is ready for requests. If it is not, the error is a 503.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Readiness"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /metrics:
    get:
      operationId: GetMetrics
      tags: [Health]
      summary: Returns the service's metrics in Prometheus's text format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/cores:
    get:
      operationId: ListCores
      tags: [Cores]
      summary: Returns a page of the tenant's Cores.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Core"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateCore
      tags: [Cores]
      summary: Creates a Core, which does not run until it is started.
      description: Its slug is derived from its name, and must be unique in the tenant.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateCoreRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/cores/{core_id}:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCore
      tags: [Cores]
      summary: Returns a Core.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:view
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdateCore
      tags: [Cores]
      summary: Replaces the given fields of a Core.
      description: We assume that the service leaves the other fields unchanged.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/cores/{core_id}/start:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: StartCore
      tags: [Cores]
      summary: Starts a Core that is new or in the error state. Starting a running Core fails.
      description: If the source fails validation, the error is INVALID_SOURCE_IR and the Core enters the error state.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/cores/{core_id}/publish:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: PublishCore
      tags: [Cores]
      summary: Publishes a Core as the chat model scaicore/{tenant_slug}/{core_slug}.
      description: Publishing a Core twice fails. [CoreMetadata] shows whether it is published, and has the model's slug.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PublishCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/cores/{core_id}/invoke:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: InvokeCore
      tags: [Cores]
      summary: Runs a started Core with an input.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/concepts/triggers"}
      x-evidence: partial
      x-timeout: 600
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/InvokeCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Invocation"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/scaicore/events:
    get:
      operationId: ListCoreEvents
      tags: [Cores]
      summary: Returns a page of the run events of the tenant's Cores.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data.events, paging: cursor}
      parameters:
        - {name: core_id, in: query, description: Returns only one Core's events., schema: {type: string}}
        - {name: limit, in: query, description: "The page size. Through ScaiFlow, the default is 50 and the maximum is 500.", schema: {type: integer, maximum: 500, default: 50}}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page, as ScaiFlow's proxy shows it.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  status: *ok
                  data:
                    type: object
                    required: [events]
                    properties:
                      events: {type: array, items: {$ref: "#/components/schemas/CoreEvent"}}
                      next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/models:
    get:
      operationId: ListModels
      tags: [Models]
      summary: Returns a page of the models that the tenant can see.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/models-and-routing"}
      x-evidence: documented
      x-permission: models:list
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {name: modality, in: query, description: Returns only one kind of model., schema: {$ref: "#/components/schemas/Modality"}}
        - {name: status, in: query, description: Returns only the models with one status., schema: {$ref: "#/components/schemas/ModelStatus"}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Model"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination", x-assumed: true}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/models/{slug}:
    parameters:
      - {name: slug, in: path, required: true, x-slashes: escape, schema: {type: string}}
    get:
      operationId: GetModel
      tags: [Models]
      summary: Returns a model by its full slug, such as openai/gpt-4o.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/models-and-routing"}
      x-evidence: partial
      x-permission: models:list
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Model"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/inference/chat:
    post:
      operationId: Chat
      tags: [Inference]
      summary: Returns a model's answer to a conversation.
      x-raw: Client.Chat, Client.StreamChat
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/inference"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ChatRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/ChatCompletion"}}
            text/event-stream:
              schema: {type: string, description: "If stream is set: one ChatChunk per event, possibly an error event, and then [DONE]."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/inference/embed:
    post:
      operationId: Embed
      tags: [Inference]
      summary: Returns an embedding vector for each input string.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/inference"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/EmbedRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Embeddings"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/accounting/usage:
    get:
      operationId: ListUsageRecords
      tags: [Accounting]
      summary: Returns a page of the inference calls that the caller may see.
      description: A call can take 30 seconds to appear.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: documented
      x-permission: accounting:view_own or accounting:view_tenant or accounting:view_partner
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/Period"}
        - {$ref: "#/components/parameters/UsageUser"}
        - {$ref: "#/components/parameters/UsageTenant"}
        - {$ref: "#/components/parameters/UsageModel"}
        - {$ref: "#/components/parameters/UsageBackend"}
        - {$ref: "#/components/parameters/LogLimit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/UsageRecord"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/accounting/usage/summary:
    get:
      operationId: GetUsageSummary
      tags: [Accounting]
      summary: Returns the totals of the inference calls that the caller may see.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: documented
      x-permission: accounting:view_own or accounting:view_tenant or accounting:view_partner
      x-list: {at: data}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/Period"}
        - {$ref: "#/components/parameters/UsageUser"}
        - {$ref: "#/components/parameters/UsageTenant"}
        - {$ref: "#/components/parameters/UsageModel"}
        - {$ref: "#/components/parameters/UsageBackend"}
        - {name: group_by, in: query, description: The field to group the totals by., schema: {$ref: "#/components/schemas/UsageGroup"}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {type: array, items: {$ref: "#/components/schemas/UsageTotal"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/audit-log/export:
    get:
      operationId: ExportAuditEntries
      tags: [Audit]
      summary: Streams all matching audit entries as a file of any size.
      description: The vendor advises a narrower time range above 100,000 entries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/audit-log"}
      x-evidence: partial
      x-download: true
      x-timeout: 600
      x-permission: admin:access or accounting:view_partner
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/AuditAction"}
        - {$ref: "#/components/parameters/AuditActor"}
        - {$ref: "#/components/parameters/AuditResourceType"}
        - {$ref: "#/components/parameters/AuditResource"}
        - {name: status, in: query, description: Returns only the successes or the failures., schema: {$ref: "#/components/schemas/AuditStatus"}}
        - {$ref: "#/components/parameters/AuditAddress"}
        - {name: format, in: query, description: The file format. The default is not published., schema: {$ref: "#/components/schemas/ExportFormat"}}
      responses:
        "200":
          description: The whole result. The content types are assumed.
          content:
            text/csv: {schema: {type: string, format: binary}}
            application/x-ndjson: {schema: {type: string, format: binary}}
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /health/detailed:
    get:
      operationId: GetDetailedHealth
      tags: [Health]
      summary: Reports the state of each module, worker and store.
      description: It is for admins; the exact permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: partial
      x-permission: admin:access
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/DetailedHealth"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/inference/images/generate:
    post:
      operationId: GenerateImages
      tags: [Inference]
      summary: Generates images from a prompt.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/api-guides/images"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/GenerateImagesRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Images"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/inference/audio/transcribe:
    post:
      operationId: Transcribe
      tags: [Inference]
      summary: Returns the text of a recording.
      description: To upload without holding the recording in memory, set the file's Reader.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/api-guides/audio"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {multipart/form-data: {schema: {$ref: "#/components/schemas/TranscribeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Transcription"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/inference/audio/synthesize:
    post:
      operationId: Synthesize
      tags: [Inference]
      summary: Converts text to speech, and streams the audio.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/api-guides/audio"}
      x-evidence: partial
      x-download: true
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SynthesizeRequest"}}}
      responses:
        "200":
          description: The audio. The content types are assumed.
          content:
            audio/mpeg: {schema: {type: string, format: binary}}
            audio/wav: {schema: {type: string, format: binary}}
            audio/ogg: {schema: {type: string, format: binary}}
            audio/aac: {schema: {type: string, format: binary}}
            audio/flac: {schema: {type: string, format: binary}}
            audio/pcm: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/sessions:
    get:
      operationId: ListSessions
      tags: [Sessions]
      summary: Returns a page of the caller's stored conversations, without their messages.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: partial
      x-list: {at: data.items, paging: cursor}
      x-permission: any
      parameters:
        - {name: scope, in: query, description: "Set it to tenant to list the sessions of all users. That needs accounting:view_tenant.", schema: {type: string}}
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Session"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateSession
      tags: [Sessions]
      summary: Starts a conversation whose history the service keeps.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: partial
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateSessionRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/sessions/{session_id}:
    parameters:
      - {name: session_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetSession
      tags: [Sessions]
      summary: Returns one of the caller's conversations with its messages.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: named
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateSession
      tags: [Sessions]
      summary: Changes the given fields of a conversation.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: partial
      x-idempotent: true
      x-may-be-empty: {id: session_id}
      x-permission: any
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateSessionRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteSession
      tags: [Sessions]
      summary: Soft-deletes a conversation.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: named
      x-permission: any
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/sessions/{session_id}/messages:
    parameters:
      - {name: session_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: SendSessionMessage
      tags: [Sessions]
      summary: Adds the user's message to a conversation, and returns the model's answer.
      description: To stream the answer, use [Client.StreamSessionMessage].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SendSessionMessageRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/ChatCompletion"}}
            text/event-stream:
              schema: {type: string, description: "If stream is set: one ChatChunk per event, possibly an error event, and then [DONE]."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/accounting/export:
    get:
      operationId: ExportUsageRecords
      tags: [Accounting]
      summary: Streams the inference calls that the caller may see, as a file of any size.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: partial
      x-download: true
      x-timeout: 600
      x-permission: accounting:view_own or accounting:view_tenant or accounting:view_partner
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/Period"}
        - {$ref: "#/components/parameters/UsageUser"}
        - {$ref: "#/components/parameters/UsageTenant"}
        - {$ref: "#/components/parameters/UsageModel"}
        - {$ref: "#/components/parameters/UsageBackend"}
        - {name: format, in: query, description: The file format. The default is not published., schema: {$ref: "#/components/schemas/ExportFormat"}}
      responses:
        "200":
          description: The whole result. The content types are assumed.
          content:
            text/csv: {schema: {type: string, format: binary}}
            application/x-ndjson: {schema: {type: string, format: binary}}
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/UsageRecord"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/accounting/budgets:
    get:
      operationId: ListBudgets
      tags: [Accounting]
      summary: Returns a page of the budgets that the caller can access.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: named
      x-list: {at: data.items, paging: cursor}
      x-permission: accounting:manage_budgets or accounting:view_tenant
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Budget"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateBudget
      tags: [Accounting]
      summary: Limits what a partner, a tenant, a user or a group may spend on inference.
      description: No route to change or delete a budget is published.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: partial
      x-permission: accounting:manage_budgets
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateBudgetRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Budget"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/accounting/budgets/{budget_id}:
    parameters:
      - {name: budget_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetBudget
      tags: [Accounting]
      summary: Returns a budget with the amount spent in its current period.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: named
      x-permission: accounting:manage_budgets or accounting:view_tenant
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Budget"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks:
    get:
      operationId: ListWebhooks
      tags: [Webhooks]
      summary: Returns a page of the tenant's webhooks.
      description: The paging is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: named
      x-list: {at: data.items, paging: cursor}
      x-permission: webhooks:manage
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Webhook"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateWebhook
      tags: [Webhooks]
      summary: Registers an endpoint for events. Use a [WebhookVerifier] to check the deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: partial
      x-permission: webhooks:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateWebhookRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Webhook"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetWebhook
      tags: [Webhooks]
      summary: Returns a webhook.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: named
      x-permission: webhooks:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Webhook"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdateWebhook
      tags: [Webhooks]
      summary: Changes the given fields of a webhook.
      description: We assume that the service leaves the other fields unchanged.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: partial
      x-idempotent: true
      x-may-be-empty: {id: webhook_id}
      x-permission: webhooks:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateWebhookRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Webhook"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteWebhook
      tags: [Webhooks]
      summary: Deletes a webhook and its pending deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: partial
      x-permission: webhooks:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}/test:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: TestWebhook
      tags: [Webhooks]
      summary: Sends a test event, and returns the endpoint's response.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/WebhookTest"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/webhooks/{webhook_id}/deliveries:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListWebhookDeliveries
      tags: [Webhooks]
      summary: Returns a page of a webhook's deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/webhooks"}
      x-evidence: partial
      x-list: {at: data.items, paging: cursor}
      x-permission: webhooks:manage
      parameters:
        - {name: status, in: query, description: Returns only the deliveries with one status., schema: {$ref: "#/components/schemas/DeliveryStatus"}}
        - {name: since, in: query, description: Returns only the deliveries from this time on., schema: {type: string, format: date-time}}
        - {$ref: "#/components/parameters/Limit"}
        - {name: cursor, in: query, x-assumed: true, description: The NextCursor of the previous page., schema: {type: string}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/WebhookDelivery"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination", x-assumed: true}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules:
    get:
      operationId: ListModules
      tags: [Modules]
      summary: Returns the modules, each with its status for the tenant.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: documented
      x-list: {at: data}
      x-permission: modules:use
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {type: array, items: {$ref: "#/components/schemas/Module"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/{module_id}:
    parameters:
      - {name: module_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetModule
      tags: [Modules]
      summary: Returns a module by its short name, such as scaicore.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: documented
      x-permission: modules:use
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Module"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/{module_id}/enable:
    parameters:
      - {name: module_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: EnableModule
      tags: [Modules]
      summary: Enables a module for the tenant, unless its partner has disabled it.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: partial
      x-idempotent: true
      x-permission: modules:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/{module_id}/disable:
    parameters:
      - {name: module_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: DisableModule
      tags: [Modules]
      summary: Disables a module. Its data is kept, and calls to it fail with [CodeModuleNotEnabled].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: partial
      x-idempotent: true
      x-permission: modules:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v1/modules/{module_id}/config:
    parameters:
      - {name: module_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetModuleConfig
      tags: [Modules]
      summary: Returns a module's settings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: partial
      x-permission: modules:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/ModuleConfig"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdateModuleConfig
      tags: [Modules]
      summary: Merges settings into the tenant's overrides.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/modules-admin"}
      x-evidence: partial
      x-idempotent: true
      x-may-be-empty: true
      x-permission: modules:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateModuleConfigRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/ModuleConfig"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /oai/v1/chat/completions:
    post:
      operationId: OpenAIChat
      tags: [OpenAI dialect]
      summary: Answers a conversation in OpenAI's format, with tools, images and structured output.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: partial
      x-raw: OpenAI's SDKs
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/OpenAIChatRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/OpenAIChatCompletion"}}
            text/event-stream:
              schema: {type: string, description: "If stream is set: one chat.completion.chunk per event, and then [DONE]."}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/models:
    get:
      operationId: OpenAIListModels
      tags: [OpenAI dialect]
      summary: Lists the models in OpenAI's format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: partial
      x-raw: OpenAI's SDKs
      x-permission: models:list
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/OpenAIModels"}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/models/{id}:
    parameters:
      - {name: id, in: path, required: true, x-slashes: keep, schema: {type: string}}
    get:
      operationId: OpenAIGetModel
      tags: [OpenAI dialect]
      summary: Returns a model in OpenAI's format. The slashes of its slug may be escaped or not.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: named
      x-raw: OpenAI's SDKs
      x-permission: models:list
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/OpenAIModel"}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/embeddings:
    post:
      operationId: OpenAIEmbed
      tags: [OpenAI dialect]
      summary: Returns an embedding vector for each input, in OpenAI's format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: named
      x-raw: OpenAI's SDKs
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/OpenAIEmbedRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/OpenAIEmbeddings"}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/images/generations:
    post:
      operationId: OpenAIGenerateImages
      tags: [OpenAI dialect]
      summary: Returns images in OpenAI's format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: named
      x-raw: OpenAI's SDKs
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/GenerateImagesRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/OpenAIImages"}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/audio/transcriptions:
    post:
      operationId: OpenAITranscribe
      tags: [OpenAI dialect]
      summary: Returns the text of a recording, in OpenAI's format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: named
      x-raw: OpenAI's SDKs
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {multipart/form-data: {schema: {$ref: "#/components/schemas/TranscribeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Transcription"}}
            text/plain: {schema: {type: string, description: "For the formats text, srt and vtt."}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}
  /oai/v1/audio/speech:
    post:
      operationId: OpenAISynthesize
      tags: [OpenAI dialect]
      summary: Converts text to speech, in OpenAI's format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/api-guides/openai-compatibility"}
      x-evidence: named
      x-raw: OpenAI's SDKs
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SynthesizeRequest"}}}
      responses:
        "200":
          description: The audio. The content types are assumed.
          content:
            audio/mpeg: {schema: {type: string, format: binary}}
            audio/wav: {schema: {type: string, format: binary}}
            audio/ogg: {schema: {type: string, format: binary}}
            audio/aac: {schema: {type: string, format: binary}}
            audio/flac: {schema: {type: string, format: binary}}
            audio/pcm: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/OpenAIErrorResponse"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An sgk_ API key or a ScaiKey JWT.}

  parameters:
    Limit: {name: limit, in: query, description: The page size., schema: {type: integer}}
    LogLimit: {name: limit, in: query, description: The page size. The default is 100 and the maximum is 1000., schema: {type: integer, maximum: 1000, default: 100}}
    Cursor: {name: cursor, in: query, description: The NextCursor of the previous page., schema: {type: string}}
    Start: {name: start, in: query, description: Returns only the entries from this time on., schema: {type: string, format: date-time}}
    End: {name: end, in: query, description: Returns only the entries before this time., schema: {type: string, format: date-time}}
    Period: {name: period, in: query, description: Returns only the calls of one period., schema: {$ref: "#/components/schemas/Period"}}
    UsageUser: {name: user_id, in: query, description: "Returns only one user's calls. It needs accounting:view_tenant.", schema: {type: string}}
    UsageTenant: {name: tenant_id, in: query, description: "Returns only one tenant's calls. It needs accounting:view_partner.", schema: {type: string}}
    UsageModel: {name: model, in: query, description: Returns only the calls to one model., schema: {type: string}}
    UsageBackend: {name: backend_id, in: query, description: Returns only the calls that one backend served., schema: {type: string}}
    AuditAction: {name: action, in: query, description: "Returns only one action, such as api_key.create.", schema: {type: string}}
    AuditActor: {name: actor_id, in: query, description: Returns only the actions of one user or service., schema: {type: string}}
    AuditResourceType: {name: resource_type, in: query, description: "Returns only one kind of resource, such as user.", schema: {type: string}}
    AuditResource: {name: resource_id, in: query, description: Returns only the actions on one resource., schema: {type: string}}
    AuditAddress: {name: ip_address, in: query, description: Returns only the calls from one address., schema: {type: string}}

  responses:
    ErrorResponse:
      description: An error response.
      content:
        application/json:
          schema:
            type: object
            required: [status, error]
            properties:
              status: {type: string, enum: [error]}
              error:
                type: object
                required: [code, message]
                properties:
                  code: {type: string}
                  message: {type: string}
                  retry_after: {type: number}
                  details: {type: array, items: {type: object, properties: {field: {type: string}, message: {type: string}}}}
              meta: {type: object, properties: {request_id: {type: string}}}
    OpenAIErrorResponse:
      description: An error response in OpenAI's format.
      content:
        application/json:
          schema:
            type: object
            x-assumed: true
            required: [error]
            properties:
              error:
                type: object
                required: [message, type]
                properties:
                  message: {type: string}
                  type: {type: string}
                  code: {type: [string, "null"]}
                  param: {type: [string, "null"]}

  schemas:
    Pagination:
      description: The position of a page in its list.
      type: object
      x-wire-only: true
      required: [has_more]
      properties:
        has_more: {type: boolean}
        next_cursor: {type: [string, "null"]}

    IdentifyRequest:
      description: An email address to look up.
      type: object
      required: [email]
      properties:
        email: {type: string}
    Identity:
      description: The tenants that an email address can sign in to.
      type: object
      required: [user_exists, tenants]
      properties:
        user_exists: {type: boolean, x-essential: true}
        tenants: {type: array, items: {$ref: "#/components/schemas/Tenant"}, x-essential: if-present}
    Tenant:
      description: A customer to sign in to.
      type: object
      required: [id, slug, display_name]
      properties:
        id: {type: string}
        slug: {type: string}
        display_name: {type: string, x-display: true}
    AuthorizeRequest:
      description: The start of a sign-in.
      type: object
      required: [email, tenant_id, code_challenge, code_challenge_method, redirect_uri, state]
      properties:
        email: {type: string}
        tenant_id: {type: string}
        code_challenge: {type: string, description: "The SHA-256 of the verifier, in base64url."}
        code_challenge_method: {type: string, description: S256.}
        redirect_uri: {type: string}
        state: {type: string}
    Authorization:
      description: A sign-in that waits for the user.
      type: object
      required: [authorize_url, flow_id]
      properties:
        authorize_url: {type: string, description: Where to send the browser., x-essential: true}
        flow_id: {type: string, x-essential: true}
    ExchangeCodeRequest:
      description: The end of a sign-in.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [code, code_verifier, flow_id]
      properties:
        code: &secret {type: string, format: password}
        code_verifier: *secret
        flow_id: {type: string}
        redirect_uri: {type: string}
        state: {type: string}
    RefreshTokensRequest:
      description: A refresh token to exchange.
      type: object
      x-assumed: true
      x-wire-only: true
      required: [refresh_token]
      properties:
        refresh_token: *secret
    TokenReply:
      description: The tokens of a session.
      type: object
      x-assumed: true
      x-wire-only: true
      required: [access_token]
      properties:
        access_token: {type: string, format: password, x-essential: true}
        refresh_token: *secret
        token_type: {type: string}
        expires_in: {type: integer, description: The access token's lifetime in seconds.}

    Role:
      description: A built-in role. The roles do not form a hierarchy, and a user may have several.
      type: string
      enum: [tenant_viewer, tenant_user, tenant_admin, partner_viewer, partner_admin, super_admin]
    UserStatus:
      description: The status of a user.
      type: string
      enum: [active, suspended]
    Me:
      description: The caller. For an API key, that is the key's owner. For a service's token, it is the client ID.
      type: object
      x-assumed: true
      required: [id, roles, permissions]
      properties:
        id: {type: string, x-aliases: [user_id]}
        tenant_id: {type: string, x-essential: if-present}
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: {$ref: "#/components/schemas/UserStatus", x-essential: if-present}
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}, description: Includes the roles from group mappings., x-essential: if-present}
        permissions: {type: array, items: {type: string}, description: "All permissions of the caller, from every source.", x-essential: if-present}
    User:
      description: A person or a service account in one tenant. Users come from ScaiKey.
      type: object
      x-assumed: true
      required: [id, roles, custom_role_ids]
      properties:
        id: {type: string, x-aliases: [user_id]}
        tenant_id: {type: string, x-essential: if-present}
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: {$ref: "#/components/schemas/UserStatus", x-essential: if-present}
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}, description: "The roles that were set on the user, without those from group mappings.", x-essential: if-present}
        custom_role_ids: {type: array, items: {type: string}, x-essential: if-present}
    SetUserRolesRequest:
      description: The complete set of a user's roles. A nil list is sent as an empty one, which removes those roles.
      type: object
      required: [roles, custom_role_ids]
      properties:
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}}
        custom_role_ids: {type: array, items: {type: string}}
    SetModulePermissionsRequest:
      description: The complete set of a user's direct module permissions. A nil list removes them all.
      type: object
      required: [permissions]
      properties:
        permissions: {type: array, items: {type: string}, description: "Keys such as scaicore:view."}

    APIKey:
      description: An API key without its secret.
      type: object
      x-assumed: true
      required: [id, name]
      properties:
        id: {type: string}
        name: {type: string}
        prefix: {type: string}
        scopes: {type: array, items: {type: string}, description: Assumed to be strings; the vendor shows none. A key has its owner's permissions.}
        expires_at: {type: [string, "null"], format: date-time, description: Zero if it never expires., x-essential: if-present}
        created_at: &displayTime {type: string, format: date-time, x-display: true}
    CreatedAPIKey:
      description: A new API key with its secret, which cannot be read again.
      type: object
      x-holds-secret: true
      required: [id, name, key]
      properties:
        name: {type: string}
        prefix: {type: string}
        scopes: {type: array, items: {type: string}, description: Assumed to be strings; the vendor shows none. A key has its owner's permissions.}
        created_at: *displayTime
        # The key cannot be read again, so no other field may fail the call.
        id: {type: string, x-essential: false}
        expires_at: {type: [string, "null"], format: date-time, description: Zero if it never expires.}
        key: {type: string, format: password, x-essential: true}
    CreateAPIKeyRequest:
      description: A new API key.
      type: object
      required: [name]
      properties:
        name: {type: string}
        expires_at: {type: [string, "null"], format: date-time, description: Zero means never.}
        assigned_user_id: {type: [string, "null"], description: "The key's owner, if a tenant admin creates it for someone else."}

    Group:
      description: A ScaiKey group.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [group_id]}
        tenant_id: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        members: {type: array, items: {$ref: "#/components/schemas/GroupMember"}, description: "Set only by [Client.GetGroup].", x-essential: if-present}
    GroupMember:
      description: A user in a group.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [user_id]}
        email: {type: string}
        display_name: {type: string, x-display: true}

    RoleMapping:
      description: A role that the members of a group hold.
      type: object
      x-assumed: true
      required: [id, scaikey_group, scaigrid_role, auto_revoke]
      properties:
        id: {type: string, x-aliases: [mapping_id]}
        tenant_id: {type: string}
        scaikey_group: {type: string, x-go-name: ScaiKeyGroup, description: The group's name., x-essential: if-present}
        scaigrid_role: {$ref: "#/components/schemas/Role", x-go-name: ScaiGridRole, x-essential: if-present}
        auto_revoke: {type: boolean, description: Removes the role from a user who leaves the group., x-essential: if-present}
    CreateRoleMappingRequest:
      description: A new mapping.
      type: object
      required: [scaikey_group, scaigrid_role, tenant_id, auto_revoke]
      properties:
        scaikey_group: {type: string, x-go-name: ScaiKeyGroup, description: The group's name., x-essential: if-present}
        scaigrid_role: {$ref: "#/components/schemas/Role", x-go-name: ScaiGridRole, x-essential: if-present}
        auto_revoke: {type: boolean, description: Removes the role from a user who leaves the group., x-essential: if-present}
        tenant_id: {type: string}
    UpdateRoleMappingRequest:
      description: A change to a mapping.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        scaikey_group: {type: string, x-go-name: ScaiKeyGroup, description: The group's name., x-essential: if-present}
        scaigrid_role: {$ref: "#/components/schemas/Role", x-go-name: ScaiGridRole, x-essential: if-present}
        auto_revoke: {type: boolean, description: Removes the role from a user who leaves the group., x-essential: if-present}

    CustomRole:
      description: A named set of permissions in a tenant.
      type: object
      required: [id, core_permissions, module_permissions]
      properties:
        id: {type: string}
        tenant_id: {type: string}
        slug: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        core_permissions: {type: array, items: {type: string}, x-essential: if-present}
        module_permissions: {type: array, items: {type: string}, x-essential: if-present}
        created_by: {type: string}
        created_at: *displayTime
        updated_at: *displayTime
    CreateCustomRoleRequest:
      description: A new custom role.
      type: object
      required: [name, slug, core_permissions, module_permissions]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        core_permissions: {type: array, items: {type: string}, x-essential: if-present}
        module_permissions: {type: array, items: {type: string}, x-essential: if-present}
        slug: {type: string}
    UpdateCustomRoleRequest:
      description: A change to a custom role. An empty, non-nil list removes all its permissions.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        core_permissions: {type: array, items: {type: string}, x-essential: if-present}
        module_permissions: {type: array, items: {type: string}, x-essential: if-present}
    AvailablePermissions:
      description: The core permissions, and those of the tenant's enabled modules.
      type: object
      x-assumed: true
      required: [core_permissions, module_permissions]
      properties:
        core_permissions: {type: array, items: {type: string}, x-essential: if-present}
        module_permissions: {type: array, items: {type: string}, x-essential: if-present}

    AuditStatus:
      description: The outcome of an audited call.
      type: string
      enum: [SUCCESS, FAILURE]
    ActorType:
      description: The kind of caller behind an audit entry.
      type: string
      enum: [user, service, webhook]
    AuditEntry:
      description: A change that succeeded or failed.
      type: object
      required: [id, timestamp, action]
      properties:
        id: {type: string}
        timestamp: &time {type: string, format: date-time}
        action: {type: string, description: Such as api_key.create.}
        actor_id: {type: string}
        actor_email: {type: string}
        actor_type: {$ref: "#/components/schemas/ActorType"}
        tenant_id: {type: string}
        partner_id: {type: string}
        resource_type: {type: string}
        resource_id: {type: string}
        ip_address: {type: string}
        user_agent: {type: string}
        status: {$ref: "#/components/schemas/AuditStatus", x-assumed: true}
        request_id: {type: string, x-assumed: true}

    Health:
      description: The result of a liveness check.
      type: object
      required: [status]
      properties:
        status: {type: string, x-essential: true}
    Readiness:
      description: The state of the service's dependencies.
      type: object
      required: [status, checks]
      properties:
        status: {type: string, x-essential: true}
        checks: {$ref: "#/components/schemas/ReadinessChecks"}
    ReadinessChecks:
      description: The outcome of each check, which is "ok" if it passed.
      type: object
      properties:
        database: {type: string}
        redis: {type: string}
        modules: {type: string}

    CoreStatus:
      description: The lifecycle state of a Core.
      type: string
      enum: [created, starting, running, paused, stopping, stopped, error, crashed, restarting]
    RuntimeMode:
      description: The kind of input that a running Core waits for. The default is event_driven.
      type: string
      enum: [event_driven, interactive, api, model]
    ConcurrencyMode:
      description: The way in which a Core's instances share work. The default is stateless.
      type: string
      enum: [stateless, entity, singleton]
    CheckpointMode:
      description: The setting that selects which checkpoints a Core keeps. The default is auto.
      type: string
      enum: [auto, visual_queue, routed]
    PrivilegeLevel:
      description: The privilege level of a Core. The default is standard.
      type: string
      enum: [standard, elevated, admin]
    CoreMetadata:
      description: A Core's free-form metadata. Publishing the Core sets some of its fields. JSON that is not an object is read as empty.
      type: object
      x-keep-unknown: lenient
      additionalProperties: true
      properties:
        description: {type: string, x-display: true}
        skills: {description: Bound when the Core starts.}
        published: {type: boolean}
        published_slug: {type: string, description: The model's name in a chat call.}
        published_model_id: {type: string}
        published_backend_id: {type: string}
    Core:
      description: An agent program that ScaiGrid hosts. A deployed flow is one.
      type: object
      x-holds-secret: true
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [core_id]}
        tenant_id: {type: string}
        slug: {type: string}
        status: {$ref: "#/components/schemas/CoreStatus", x-essential: if-present}
        name: {type: string}
        runtime_mode: {$ref: "#/components/schemas/RuntimeMode"}
        concurrency_mode: {$ref: "#/components/schemas/ConcurrencyMode"}
        entity_key_field: {type: string, description: Required in entity mode.}
        source: {type: object, additionalProperties: true, description: The compiled program.}
        plugins: {type: array, items: {type: object, additionalProperties: true}}
        environment: {type: object, additionalProperties: true, x-holds-secret: true}
        resource_limits: {}
        checkpoint_mode: {$ref: "#/components/schemas/CheckpointMode"}
        privilege_level: {$ref: "#/components/schemas/PrivilegeLevel"}
        metadata: {$ref: "#/components/schemas/CoreMetadata", x-display: true}
        identity_mode: {type: string}
        avatar_url: {type: string}
        created_by: {type: string, description: The ID of the user who created it.}
        updated_by: {type: string, description: The ID of the user who last created or updated it.}
        created_at: *displayTime
        updated_at: *displayTime
    CreateCoreRequest:
      description: A new Core.
      type: object
      x-holds-secret: true
      required: [name]
      properties:
        name: {type: string}
        runtime_mode: {$ref: "#/components/schemas/RuntimeMode"}
        concurrency_mode: {$ref: "#/components/schemas/ConcurrencyMode"}
        entity_key_field: {type: string, description: Required in entity mode.}
        source: {type: object, additionalProperties: true, description: The compiled program.}
        plugins: {type: array, items: {type: object, additionalProperties: true}}
        environment: {type: object, additionalProperties: true, x-holds-secret: true}
        resource_limits: {}
        checkpoint_mode: {$ref: "#/components/schemas/CheckpointMode"}
        privilege_level: {$ref: "#/components/schemas/PrivilegeLevel"}
        metadata: {$ref: "#/components/schemas/CoreMetadata"}
        avatar_b64: {type: string, description: An image in base64.}
        avatar_content_type: {type: string}
    UpdateCoreRequest:
      description: A change to a Core.
      type: object
      x-holds-secret: true
      x-partial: true
      properties:
        name: {type: string}
        runtime_mode: {$ref: "#/components/schemas/RuntimeMode"}
        concurrency_mode: {$ref: "#/components/schemas/ConcurrencyMode"}
        source: {type: object, additionalProperties: true, description: The compiled program.}
        plugins: {type: array, items: {type: object, additionalProperties: true}}
        environment: {type: object, additionalProperties: true, x-holds-secret: true}
        resource_limits: {}
        privilege_level: {$ref: "#/components/schemas/PrivilegeLevel"}
        entity_key_field: {type: string, x-assumed: true, description: Required in entity mode.}
        checkpoint_mode: {$ref: "#/components/schemas/CheckpointMode", x-assumed: true}
        metadata: {$ref: "#/components/schemas/CoreMetadata", x-assumed: true}
    PublishCoreRequest:
      description: The options for publishing a Core as a model.
      type: object
      properties:
        group_ids: {type: array, items: {type: string}, description: "Model groups to join. They are ignored without models:manage."}
    InvokeCoreRequest:
      description: An input for a Core.
      type: object
      properties:
        input: {type: object, additionalProperties: true}
    Invocation:
      description: A run of a Core.
      type: object
      x-assumed: true
      required: [execution_id]
      properties:
        execution_id: {type: string}
        status: {type: string, x-essential: if-present, description: "Such as completed, suspended or failed."}
        output: {}
        checkpoint_id: {type: string, description: The checkpoint at which a suspended run waits.}
    CoreEvent:
      description: A step in a run of a Core, or an event that its flow emitted.
      type: object
      required: [type, core_id, timestamp]
      properties:
        type: {type: string, description: Such as scaicore.runtime.invocation.started or scaicore.runtime.block.exited., x-essential: true}
        core_id: {type: string}
        timestamp: *time
        payload: {$ref: "#/components/schemas/EventPayload"}
    EventPayload:
      description: The details of an event. Which fields are set depends on its type.
      type: object
      x-keep-unknown: lenient
      additionalProperties: true
      properties:
        execution_id: {type: string}
        node_id: {type: [string, "null"]}
        instance_key: {type: string}
        input: {}
        output: {}
        duration_ms: {type: number, x-go-name: DurationMS}
        block_kind: {type: string}
        result_binding: {type: string}
        result_binding_value: {description: Up to 4 KB.}
        result_binding_truncated: {type: boolean}

    Modality:
      description: The kind of work that a model does.
      type: string
      enum: [chat, embedding, image, audio]
    ModelStatus:
      description: The status of a model.
      type: string
      enum: [active, deprecated]
    Model:
      description: An entry in the model catalog. Requests select it by its slug.
      type: object
      required: [slug]
      properties:
        slug: {type: string, x-essential: true}
        display_name: {type: string, x-display: true}
        modality: {$ref: "#/components/schemas/Modality"}
        context_window: {type: integer}
        max_output_tokens: {type: integer}
        status: {$ref: "#/components/schemas/ModelStatus"}
        health_status: {type: string}
        active_backend_count: {type: integer}
        total_backend_count: {type: integer}

    ChatRole:
      description: The author of a message. Only system and user are in the vendor's examples.
      type: string
      enum: [system, user, assistant, tool]
    ChatMessage:
      description: A message in a conversation or, in a stream, a fragment of one.
      type: object
      x-wire-only: true # The Go type is written by hand, since content has two forms.
      additionalProperties: true
      properties:
        role: {$ref: "#/components/schemas/ChatRole"}
        content:
          type: [string, array, "null"]
          items: {x-assumed: true, description: A content part. The vendor does not publish their shapes.}
          x-essential: if-present
        tool_calls: {type: array, items: {type: object, additionalProperties: true}, x-assumed: true, x-essential: if-present}
        tool_call_id: {type: string, x-assumed: true}
    ChatRequest:
      description: A conversation for a model to answer.
      type: object
      x-wire-only: true # The Go type is written by hand, so that it has Extra and no MarshalJSON.
      additionalProperties: true
      required: [model, messages]
      properties:
        model: {type: string, description: The model's slug.}
        messages: {type: array, items: {$ref: "#/components/schemas/ChatMessage"}}
        max_tokens: {type: integer, description: Capped at the model's MaxOutputTokens.}
        temperature: {type: number, minimum: 0, maximum: 2, x-pointer: true, description: From 0 to 2.}
        top_p: {type: number, x-pointer: true}
        stop: {type: [array, string], items: {type: string}}
        seed: {type: integer, format: int64, x-pointer: true}
        stream: {type: boolean, x-wire-only: true}
        tools: {type: array, items: {type: object, additionalProperties: true}}
        tool_choice: {description: A string or an object.}
        metadata: {type: object, additionalProperties: true}
    ChatCompletion:
      description: A model's answer.
      type: object
      required: [choices]
      properties:
        id: {type: string, x-assumed: true}
        model: {type: string, x-assumed: true}
        usage: {$ref: "#/components/schemas/TokenUsage", x-assumed: true}
        choices: {type: array, items: {$ref: "#/components/schemas/ChatChoice"}, minItems: 1, x-essential: true}
    ChatChoice:
      description: An alternative within an answer.
      type: object
      required: [index, message]
      properties:
        index: {type: integer, x-assumed: true, x-essential: if-present}
        finish_reason: {type: string, x-assumed: true, description: Such as stop or length.}
        message: {$ref: "#/components/schemas/ChatMessage", x-wire-only: false, x-essential: true}
    ChatChunk:
      description: A piece of a streamed answer.
      type: object
      required: [choices]
      properties:
        id: {type: string, x-assumed: true}
        model: {type: string, x-assumed: true}
        usage: {$ref: "#/components/schemas/TokenUsage", x-assumed: true}
        choices: {type: array, items: {$ref: "#/components/schemas/ChatChunkChoice"}, x-essential: if-present}
    ChatChunkChoice:
      description: A piece of one alternative.
      type: object
      required: [index, delta]
      properties:
        index: {type: integer, x-assumed: true, x-essential: if-present}
        finish_reason: {type: string, x-assumed: true, description: Such as stop or length.}
        delta: {$ref: "#/components/schemas/ChatMessage", x-wire-only: false, x-essential: if-present}
    TokenUsage:
      description: The number of tokens that a call used. It is zero if the service does not report it.
      type: object
      x-assumed: true
      required: [prompt_tokens, completion_tokens, total_tokens]
      properties:
        prompt_tokens: {type: integer}
        completion_tokens: {type: integer}
        total_tokens: {type: integer}
    EmbedRequest:
      description: The strings to compute embeddings for.
      type: object
      required: [model, input]
      properties:
        model: {type: string, description: The model's slug.}
        input: {type: [array, string], items: {type: string}}
        dimensions: {type: integer, description: The size of each vector. The default depends on the model.}
    Embeddings:
      description: The embedding vectors of the input strings.
      type: object
      required: [data]
      properties:
        data: {type: array, items: {$ref: "#/components/schemas/Embedding"}, minItems: 1, x-essential: true}
        model: {type: string, x-assumed: true}
        usage: {$ref: "#/components/schemas/TokenUsage", x-assumed: true}
    Embedding:
      description: The embedding vector of one input string.
      type: object
      required: [index, embedding]
      properties:
        index: {type: integer, description: The position of the string in the input., x-essential: if-present}
        embedding: {type: array, items: {type: number}, x-essential: true}

    Period:
      description: A span of time to report on.
      type: string
      enum: [hour, day, week, month]
    UsageGroup:
      description: A field to group usage totals by.
      type: string
      enum: [model, user, backend, tenant]
    UsageRecord:
      description: An inference call, as it is billed.
      type: object
      required: [id, tokens_in, tokens_out, latency_ms, cost]
      properties:
        id: {type: string}
        model: {type: string}
        backend_id: {type: string}
        user_id: {type: string}
        tenant_id: {type: string}
        tokens_in: {type: integer}
        tokens_out: {type: integer}
        latency_ms: {type: integer, x-go-name: LatencyMS}
        cost: {type: string, description: "A decimal, kept as a string so that no precision is lost."}
        created_at: *displayTime
    UsageTotal:
      description: The usage of one model, user, backend or tenant.
      type: object
      required: [group_key, request_count, input_tokens, output_tokens, total_tokens, total_cost]
      properties:
        group_key: {type: string}
        request_count: &count {type: integer, format: int64}
        input_tokens: *count
        output_tokens: *count
        total_tokens: *count
        total_cost: {type: string, description: "What the caller is charged, as a decimal."}
        backend_cost: {type: string, description: "What the provider is paid, as a decimal."}
    ExportFormat:
      description: The file format of an export.
      type: string
      enum: [csv, json, ndjson]
      x-enum-varnames: [CSV, JSON, NDJSON]

    DetailedHealth:
      description: The state of the service's parts.
      type: object
      x-assumed: true
      x-keep-unknown: lenient
      additionalProperties: true
      required: [status]
      properties:
        status: {type: string, x-essential: true}
        modules: {type: object, additionalProperties: true, description: The startup state of each module.}
        workers: {type: object, additionalProperties: true, description: The heartbeat of each external worker.}
        database: {type: object, additionalProperties: true, description: Its state and latency.}
        redis: {type: object, additionalProperties: true, description: Its state and latency.}

    GenerateImagesRequest:
      description: A prompt for an image model.
      type: object
      required: [model, prompt]
      properties:
        model: {type: string, description: The model's slug.}
        prompt: {type: string}
        "n": {type: integer, description: How many images; usually 1 to 10.}
        size: {type: string, description: Such as 1024x1024. The choices depend on the model.}
        quality: {type: string, description: Either standard or hd.}
        style: {type: string, description: Either vivid or natural.}
        response_format: {type: string, description: "Either url, the default, or b64_json."}
        metadata: {type: object, additionalProperties: true, description: Passed on to the provider.}
    Images:
      description: The images that a model generated.
      type: object
      required: [data]
      properties:
        data: {type: array, items: {$ref: "#/components/schemas/Image"}, minItems: 1, x-essential: true}
    Image:
      description: A generated image, as a URL or inline.
      type: object
      properties:
        url: {type: string, x-essential: if-present, description: "The URL needs no credential. By default, it expires after an hour."}
        b64_json: {type: string, x-assumed: true, x-essential: if-present, x-go-name: Base64, description: "The image in base64, if b64_json was requested."}
        revised_prompt: {type: string, x-assumed: true}
    TranscribeRequest:
      description: A recording to turn into text.
      type: object
      required: [file, model]
      properties:
        file: {type: string, format: binary, description: "MP3, WAV, OGG, WebM, M4A or another; usually 25 MB at most."}
        model: {type: string, description: "The model's slug, such as openai/whisper-1."}
        language: {type: string, description: An ISO 639-1 code.}
        temperature: {type: number, minimum: 0, maximum: 1, x-pointer: true, description: From 0 to 1.}
        prompt: {type: string, description: Context that steers the wording.}
        response_format: {type: string, description: "One of text, the default, json, verbose_json, srt and vtt."}
        timestamp_granularities: {type: array, items: {type: string}, description: "For verbose_json: segment, word or both."}
    Transcription:
      description: The text of a recording, which is empty for silence.
      type: object
      required: [text]
      properties:
        text: {type: string, x-essential: may-be-blank, description: "For srt and vtt, assumed to be the subtitles."}
        language: {type: string, x-assumed: true}
        duration: {type: number, x-assumed: true, description: In seconds.}
        segments: {type: array, items: {type: object, additionalProperties: true}, x-assumed: true}
        words: {type: array, items: {type: object, additionalProperties: true}, x-assumed: true}
    SynthesizeRequest:
      description: The text to convert to speech.
      type: object
      required: [model, input]
      properties:
        model: {type: string, description: The model's slug.}
        input: {type: string}
        voice: {type: string, x-assumed: true}
        response_format: {type: string, x-assumed: true, description: Such as mp3 or wav.}

    SessionStatus:
      description: The status of a stored conversation.
      type: string
      enum: [active, closed]
    Session:
      description: One user's conversation with one model, which the service stores.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [session_id]}
        tenant_id: {type: string}
        user_id: {type: string}
        model: {type: string}
        title: {type: string}
        system_prompt: {type: string}
        metadata: {type: object, additionalProperties: true}
        status: {$ref: "#/components/schemas/SessionStatus", x-essential: if-present}
        messages: {type: array, items: {$ref: "#/components/schemas/ChatMessage"}, x-essential: if-present, description: "Set only by [Client.GetSession]."}
        created_at: *displayTime
        updated_at: *displayTime
    CreateSessionRequest:
      description: A new stored conversation.
      type: object
      required: [model]
      properties:
        title: {type: string}
        system_prompt: {type: string}
        metadata: {type: object, additionalProperties: true}
        model: {type: string, description: The model's slug.}
    UpdateSessionRequest:
      description: A change to a stored conversation.
      type: object
      x-partial: true
      properties:
        title: {type: string}
        system_prompt: {type: string}
        metadata: {type: object, additionalProperties: true}
        status: {$ref: "#/components/schemas/SessionStatus"}
    SendSessionMessageRequest:
      description: The user's next message.
      type: object
      required: [content]
      properties:
        content: {type: string}
        max_tokens: {type: integer}
        stream: {type: boolean, x-wire-only: true}

    BudgetScope:
      description: The kind of spender that a budget limits.
      type: string
      enum: [partner, tenant, user, group]
    BudgetPeriod:
      description: The period after which a budget resets.
      type: string
      enum: [daily, weekly, monthly, total]
    BudgetAction:
      description: "The action when a budget is spent: block calls, only send an event, or lower the rate limits."
      type: string
      enum: [block, notify, throttle]
    CreateBudgetRequest:
      description: A new budget. It needs at least one of the three limits.
      type: object
      required: [scope, period]
      properties:
        scope: {$ref: "#/components/schemas/BudgetScope"}
        scope_id: {type: string, x-assumed: true, description: "The ID of the partner, tenant, user or group."}
        period: {$ref: "#/components/schemas/BudgetPeriod"}
        cost_limit: {type: string, description: "A decimal such as 25.00, kept as a string so that no precision is lost."}
        token_limit: *count
        request_limit: *count
        soft_limit_pct: {type: number, minimum: 0, maximum: 1, x-pointer: true, description: "The fraction, from 0 to 1, at which a warning event is sent. The default is 0.8."}
        hard_action: {$ref: "#/components/schemas/BudgetAction"}
    Budget:
      description: A limit on inference, with the amount spent in its current period.
      type: object
      x-assumed: true
      required: [id, scope, period]
      properties:
        scope: {$ref: "#/components/schemas/BudgetScope"}
        scope_id: {type: string, x-assumed: true, description: "The ID of the partner, tenant, user or group."}
        period: {$ref: "#/components/schemas/BudgetPeriod"}
        cost_limit: {type: string, description: "A decimal such as 25.00, kept as a string so that no precision is lost."}
        token_limit: *count
        request_limit: *count
        hard_action: {$ref: "#/components/schemas/BudgetAction"}
        id: {type: string, x-aliases: [budget_id]}
        soft_limit_pct: {type: number}
        current_cost: {type: string, description: A decimal.}
        current_tokens: *count
        current_requests: *count
        status: {type: string, x-essential: if-present, description: "Such as ok, soft_limit_reached or hard_limit_reached."}
        period_end: {type: [string, "null"], format: date-time, description: When the budget resets. It is zero if the budget never resets.}
        created_at: *displayTime

    EventType:
      description: The kind of a webhook's event. Modules add their own.
      type: string
      enum: [request.completed, request.failed, budget.soft_limit_reached, budget.hard_limit_reached,
        scaikey.user.created, scaikey.user.updated, webhook.auto_disabled, scaicore.activated, scaicore.passivated,
        scaicore.deleted, scaicore.checkpoint_pending, scaicore.checkpoint_resolved]
      x-enum-varnames: [RequestCompleted, RequestFailed, BudgetSoftLimitReached, BudgetHardLimitReached,
        UserCreated, UserUpdated, WebhookAutoDisabled, CoreActivated, CorePassivated,
        CoreDeleted, CoreCheckpointPending, CoreCheckpointResolved]
    Event:
      description: The body of a webhook delivery. The events of a Core's runs are of type [CoreEvent].
      type: object
      required: [event_id, event_type, timestamp, payload]
      properties:
        event_id: {type: string, x-go-name: ID, x-essential: true, description: "An event may be delivered more than once, always with the same ID."}
        event_type: {type: string, example: request.completed, x-go-name: Type, x-essential: true}
        source: {type: string, description: Such as inference_service.}
        tenant_id: {type: string, x-essential: if-present}
        partner_id: {type: string, x-essential: if-present}
        timestamp: {type: string, format: date-time, x-go-name: Time, description: When the event happened. A retry has the same time.}
        payload: {type: object, additionalProperties: true, x-go-name: Data, description: "Depends on Type. [Event.RequestCompleted] reads the one shape that is published."}
    RequestCompletedData:
      description: The payload of a request.completed event.
      type: object
      required: [latency_ms]
      properties:
        model: {type: string}
        backend_id: {type: string}
        latency_ms: {type: integer, x-go-name: LatencyMS}
        tokens: {type: integer, description: Assumed to be the total.}
    WebhookStatus:
      description: The status of a webhook. An inactive webhook receives nothing.
      type: string
      enum: [active, inactive]
    Webhook:
      description: An endpoint that receives a tenant's events. It is disabled after 50 consecutive failures.
      type: object
      x-assumed: true
      required: [id, url, events, max_retries]
      properties:
        id: {type: string, x-aliases: [webhook_id]}
        tenant_id: {type: string}
        url: {type: string}
        events: {type: array, items: {type: string}}
        status: {$ref: "#/components/schemas/WebhookStatus", x-essential: if-present}
        max_retries: {type: integer}
        created_at: *displayTime
        updated_at: *displayTime
    CreateWebhookRequest:
      description: A new webhook.
      type: object
      x-holds-secret: true
      required: [url, events, secret]
      properties: &webhook
        url: {type: string, description: A public HTTPS address.}
        events: {type: array, items: {type: string}}
        secret: {type: string, format: password, description: "It signs the deliveries. Choose 32 random characters or more."}
        status: {$ref: "#/components/schemas/WebhookStatus"}
        max_retries: {type: integer, x-pointer: true, description: The default is 5.}
    UpdateWebhookRequest:
      description: A change to a webhook.
      type: object
      x-holds-secret: true
      x-partial: true
      properties: *webhook
    WebhookTest:
      description: The outcome of a test delivery.
      type: object
      required: [delivery_id, status_code, duration_ms]
      properties:
        delivery_id: {type: string}
        status_code: {type: integer, x-essential: if-present, description: The endpoint's HTTP status.}
        duration_ms: {type: integer, x-go-name: DurationMS}
        error: {type: [string, "null"], x-essential: if-present, description: Nil on success.}
    DeliveryStatus:
      description: The outcome of a delivery so far.
      type: string
      enum: [success, failed, pending]
    WebhookDelivery:
      description: The delivery of one event to one webhook.
      type: object
      required: [id, status_code, duration_ms]
      properties:
        id: {type: string}
        status_code: {type: integer, description: "The endpoint's last HTTP status, or 408 if it took more than 10 seconds."}
        error_message: {type: string}
        duration_ms: {type: integer, x-go-name: DurationMS}
        event_id: {type: string, x-assumed: true}
        event_type: {type: string, example: request.completed, x-assumed: true}
        status: {$ref: "#/components/schemas/DeliveryStatus", x-assumed: true}
        attempts: {type: integer, x-assumed: true}
        created_at: {type: string, format: date-time, x-assumed: true, x-display: true}

    ModuleStatus:
      description: The status of a module.
      type: string
      enum: [active, available, error, disabled]
    Module:
      description: A product that ScaiGrid hosts, such as ScaiCore.
      type: object
      required: [id, module_id, dependencies, permissions, admin_pages]
      properties:
        id: {type: string}
        module_id: {type: string, description: The short name that is used in routes.}
        display_name: {type: string, x-display: true}
        version: {type: string}
        description: {type: string, x-display: true}
        frontend_url: {type: string}
        status: {$ref: "#/components/schemas/ModuleStatus", x-essential: if-present}
        dependencies: {type: array, items: {type: string}, description: Assumed to be short names; the vendor shows none.}
        permissions: {type: array, items: {$ref: "#/components/schemas/ModulePermission"}}
        admin_pages: {type: array, items: {$ref: "#/components/schemas/AdminPage"}}
    ModulePermission:
      description: A permission that a module declares.
      type: object
      required: [key]
      properties:
        key: {type: string}
        display_name: {type: string, x-display: true}
        description: {type: string, x-display: true}
    AdminPage:
      description: A page that a module adds to the admin console.
      type: object
      required: [page_id]
      properties:
        page_id: {type: string}
        title: {type: string}
        icon: {type: string}
        path: {type: string}
        parent_nav: {type: string}
        permission: {type: string}
    ModuleConfig:
      description: A module's settings, whose keys depend on the module.
      type: object
      required: [global_config, scope_config]
      properties:
        global_config: {type: object, additionalProperties: {}, description: The settings of the whole deployment.}
        scope_config: {type: object, additionalProperties: {}, description: The tenant's overrides.}
    UpdateModuleConfigRequest:
      description: A change to a module's settings.
      type: object
      x-assumed: true
      required: [scope_config]
      properties:
        scope_config:
          description: Keys to set. A nil value, or null, resets its key.
          type: object
          additionalProperties: {type: [string, number, boolean, object, array, "null"], additionalProperties: true}

    # The vendor says that these follow OpenAI's format, and shows none of them.
    OpenAIChatRequest:
      description: A conversation in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      additionalProperties: true
      required: [model, messages]
      properties:
        model: {type: string}
        messages: {type: array, items: {$ref: "#/components/schemas/ChatMessage"}}
        max_tokens: &optionalCount {type: [integer, "null"]}
        max_completion_tokens: *optionalCount
        "n": *optionalCount
        seed: *optionalCount
        temperature: {type: [number, "null"]}
        top_p: {type: [number, "null"]}
        stop: {type: [array, string, "null"], items: {type: string}}
        stream: {type: [boolean, "null"]}
        stream_options: {type: [object, "null"], properties: {include_usage: {type: boolean}}}
        tools: {type: array, items: {type: object, additionalProperties: true}}
        tool_choice: {description: "One of none, auto and required, or an object that names a tool."}
        response_format: {type: [object, "null"], additionalProperties: true}
    OpenAIChatCompletion:
      description: An answer in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      required: [id, object, created, model, choices]
      properties:
        id: {type: string}
        object: {type: string, enum: [chat.completion]}
        created: {type: integer}
        model: {type: string}
        usage: {$ref: "#/components/schemas/TokenUsage"}
        choices:
          type: array
          items:
            type: object
            required: [index, message, finish_reason]
            properties:
              index: {type: integer}
              message: {$ref: "#/components/schemas/ChatMessage"}
              finish_reason: {type: string}
              logprobs: {type: [object, "null"], additionalProperties: true}
    OpenAIModel:
      description: A model in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      required: [id, object, created, owned_by]
      properties:
        id: {type: string}
        object: {type: string, enum: [model]}
        created: {type: integer}
        owned_by: {type: string}
        context_window: {type: integer}
        max_output_tokens: {type: integer}
    OpenAIModels:
      description: The models in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      required: [object, data]
      properties:
        object: {type: string, enum: [list]}
        data: {type: array, items: {$ref: "#/components/schemas/OpenAIModel"}}
    OpenAIEmbedRequest:
      description: The inputs to compute embeddings for, in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      additionalProperties: true
      required: [model, input]
      properties:
        model: {type: string}
        input: {type: [array, string], items: {description: "A string, a token or a list of tokens."}}
        dimensions: {type: integer}
        encoding_format: {type: string, enum: [float, base64]}
    OpenAIEmbeddings:
      description: The vectors in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      required: [object, model, data, usage]
      properties:
        object: {type: string, enum: [list]}
        model: {type: string}
        usage: {type: object, properties: {prompt_tokens: {type: integer}, total_tokens: {type: integer}}}
        data:
          type: array
          items:
            type: object
            required: [object, index, embedding]
            properties:
              object: {type: string, enum: [embedding]}
              index: {type: integer}
              embedding: {type: [array, string], items: {type: number}, description: "Numbers, or little-endian float32 in base64."}
    OpenAIImages:
      description: The images in OpenAI's format.
      type: object
      x-wire-only: true
      x-assumed: true
      required: [created, data]
      properties:
        created: {type: integer}
        data: {type: array, items: {$ref: "#/components/schemas/Image"}}
