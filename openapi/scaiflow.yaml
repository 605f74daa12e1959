openapi: 3.1.0
info:
  title: ScaiFlow
  version: v1
  description: |
    The flow builder's backend. An x-permission lists all that a route needs: a ScaiKey permission,
    a level on the flow in the path (acl:edit), or one of ScaiFlow's own roles, where a super admin
    counts as a tenant admin. The vendor publishes examples and no schemas, so types are read off those.
servers:
  - url: https://scaiflow.scailabs.ai
security:
  - bearer: []
tags:
  - {name: Auth, description: Signing in.}
  - {name: Tenants, description: A tenant's ScaiGrid key.}
  - {name: Flows, description: Saved flows.}
  - {name: Preview, description: Checking and compiling a graph.}
  - {name: Deploys, description: Sending a flow to ScaiGrid.}
  - {name: ACLs, description: Who may use a flow.}
  - {name: Catalog, description: Flows shared within a tenant.}
  - {name: Admin, description: Roles and the mirror of ScaiKey's directory.}
  - {name: Lookups, description: What a flow can refer to.}
  - {name: Cores, description: Runs of deployed flows.}
  - {name: Webhooks, description: Events from ScaiKey.}
x-untyped-groups:
  - running a flow's tests, its versions and presence
  - installing and deleting a catalog package

paths:
  /api/v1/auth/config:
    get:
      operationId: GetAuthConfig
      tags: [Auth]
      summary: Returns what a sign-in to this deployment needs.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuthConfig"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/auth/exchange:
    post:
      operationId: ExchangeCode
      tags: [Auth]
      summary: Redeems the code of a ScaiKey sign-in.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth"}
      x-evidence: documented
      security: []
      x-raw: Client.ExchangeCode
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ExchangeCodeRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/auth/refresh:
    post:
      operationId: RefreshTokens
      tags: [Auth]
      summary: Spends a refresh token.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth"}
      x-evidence: documented
      security: []
      x-raw: Client.RefreshTokens, Client.UserCredential
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RefreshTokensRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/me:
    get:
      operationId: GetMe
      tags: [Auth]
      summary: Returns the caller and their ScaiFlow role.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Me"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tenants/me/scaigrid_credentials:
    get:
      operationId: GetGridCredentials
      tags: [Tenants]
      summary: Reports whether the caller's tenant has stored a ScaiGrid key.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/tenants"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/GridCredentials"}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: SetGridCredentials
      tags: [Tenants]
      summary: Stores or rotates the ScaiGrid key of the caller's tenant.
      description: Scheduled flows and dev deploys, which have no user, run on that key.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/tenants"}
      x-evidence: documented
      x-permission: tenant_admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetGridCredentialsRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows:
    get:
      operationId: ListFlows
      tags: [Flows]
      summary: Returns the flows that the caller may view.
      description: There is no second page; if HasMore is set, raise Limit.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: items, paging: none}
      parameters:
        - {name: search, in: query, description: Keeps the flows whose name contains this text., schema: {type: string}}
        - {name: limit, in: query, description: The most to return; 100 by default., schema: {type: integer, default: 100}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/FlowSummary"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateFlow
      tags: [Flows]
      summary: Saves a flow, which the caller then owns.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: documented
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateFlowRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/validate:
    post:
      operationId: ValidateFlow
      x-read: true
      tags: [Preview]
      summary: Checks a graph's schema, wiring, entry and cycles.
      description: A graph with faults is a result, not an error.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/preview"}
      x-evidence: documented
      x-permission: scaicore:view
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ValidateFlowRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Validation"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/compile:
    post:
      operationId: CompileFlow
      x-read: true
      tags: [Preview]
      summary: Compiles a graph without saving or deploying it.
      description: A graph that does not compile is a result, not an error.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/preview"}
      x-evidence: documented
      x-permission: scaicore:view
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CompileFlowRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Compilation"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/{flow_id}:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetFlow
      tags: [Flows]
      summary: Returns a flow with its graph.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: documented
      x-permission: scaicore:view and acl:view
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: UpdateFlow
      tags: [Flows]
      summary: Changes the given fields of a flow.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: partial
      x-may-be-empty: {id: flow_id}
      x-permission: scaicore:manage and acl:edit
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateFlowRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteFlow
      tags: [Flows]
      summary: Soft-deletes a flow.
      description: |
        The flow's Core keeps running and can still be invoked, and a published model stays
        available. The vendor publishes no route that stops or deletes a Core.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: partial
      x-permission: scaicore:manage and acl:admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/{flow_id}/deploy:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: DeployFlow
      tags: [Deploys]
      summary: Compiles a flow and sends it to ScaiGrid as a Core.
      description: |
        ScaiGrid sees the caller's own token, unless the server is pinned to the tenant's key.
        The ways to fail have constants, such as [CodeCompileError].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/deploy"}
      x-evidence: partial
      x-may-be-empty: true
      x-permission: scaicore:manage and acl:deploy
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/DeployFlowRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/DeployResult"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/{flow_id}/deployments:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListDeployments
      tags: [Deploys]
      summary: Returns the records of a flow's deploys.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: named
      x-permission: scaicore:view and acl:view
      x-list: {at: items}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Deployment"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/{flow_id}/acls:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListACLs
      tags: [ACLs]
      summary: Returns a flow's ACL entries, which leave out the owner and the admins.
      description: Only the level is published, not the permission.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flow-acls"}
      x-evidence: documented
      x-permission: scaicore:view and acl:admin
      x-list: {at: ""}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ACL"}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateACL
      tags: [ACLs]
      summary: Gives a user or a group a level on a flow.
      description: A second entry for the same principal is a conflict. To change a level, delete the entry first. Only the level is published, not the permission.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flow-acls"}
      x-evidence: documented
      x-permission: scaicore:manage and acl:admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateACLRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/ACL"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/flows/{flow_id}/acls/{entry_id}:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
      - {name: entry_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: DeleteACL
      tags: [ACLs]
      summary: Removes an ACL entry.
      description: Only the level is published, not the permission.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flow-acls"}
      x-evidence: documented
      x-permission: scaicore:manage and acl:admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/dev/deploy:
    post:
      operationId: DevDeploy
      tags: [Deploys]
      summary: Deploys a graph without saving it, on the tenant's ScaiGrid key.
      description: |
        The credential is the server's SCAIFLOW_API_TOKEN, which no other route takes.
        The vendor has deprecated this route: prefer [Client.Apply] with a user's session. The
        method is not marked for linters, since it is the only deploy that needs no user.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/deploy"}
      x-evidence: documented
      x-permission: dev_token
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/DevDeployRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/DeployResult"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/catalog:
    get:
      operationId: ListPackages
      tags: [Catalog]
      summary: Returns the catalog packages that the caller may see.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/catalog"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: ""}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Package"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/catalog/publish:
    post:
      operationId: PublishPackage
      tags: [Catalog]
      summary: Puts a flow in the tenant's catalog, or moves its package to a new version.
      description: A saved flow also needs acl:deploy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/catalog"}
      x-evidence: partial
      x-may-be-empty: true
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PublishPackageRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Package"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/catalog/{package_id}/visibility:
    parameters:
      - {name: package_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: SetPackageVisibility
      tags: [Catalog]
      summary: Sets who sees a package.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/catalog"}
      x-evidence: assumed
      x-may-be-empty: {package_id: package_id}
      x-permission: scaicore:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetPackageVisibilityRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Package"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/admin/users:
    get:
      operationId: ListUsers
      tags: [Admin]
      summary: Returns the mirrored users of every tenant.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: documented
      x-permission: super_admin
      x-list: {at: users}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [users]
                properties:
                  users: {type: array, items: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/admin/users/{user_id}/role:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: SetUserRole
      tags: [Admin]
      summary: Grants an admin role, which no sync takes away.
      description: A tenant admin may grant only tenant_admin, and only in their own tenant.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: documented
      x-permission: tenant_admin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetUserRoleRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteUserRole
      tags: [Admin]
      summary: Takes a user's admin role away.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: named
      x-permission: tenant_admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/admin/sync:
    post:
      operationId: SyncDirectory
      tags: [Admin]
      summary: Copies ScaiKey's users and groups now, and reports what changed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: documented
      x-permission: super_admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SyncResult"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/admin/tenant/users:
    get:
      operationId: ListTenantUsers
      tags: [Admin]
      summary: Returns the mirrored users of the caller's tenant, or for a super admin of all.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: assumed
      x-permission: tenant_admin
      x-list: {at: users}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [users]
                properties:
                  users: {type: array, items: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/admin/tenant/flows:
    get:
      operationId: ListTenantFlows
      tags: [Admin]
      summary: Returns the flows of the caller's tenant, or for a super admin of all.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: assumed
      x-permission: tenant_admin
      x-list: {at: items}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/FlowSummary"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaiqueue/scopes:
    get:
      operationId: ListQueueScopes
      tags: [Lookups]
      summary: Returns the tenant's ScaiQueue scopes.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/lookups"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: data}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/QueueScope"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaiqueue/scopes/{scope_id}/queues:
    parameters:
      - {name: scope_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListQueues
      tags: [Lookups]
      summary: Returns the queues of a scope.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/lookups"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: data}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Queue"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaibunker/bunkers:
    get:
      operationId: ListBunkers
      tags: [Lookups]
      summary: Returns the tenant's active sandboxes.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/lookups"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Bunker"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaigrid/models:
    get:
      operationId: ListModels
      tags: [Lookups]
      summary: Returns the ScaiGrid models that a flow can use.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/lookups"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: data}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Model"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaicore/cores/{core_id}/invoke:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: InvokeCore
      tags: [Cores]
      summary: Runs a deployed Core once.
      description: Pass the result to [Client.WaitForRun] for the run's output, error or checkpoint.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: assumed
      x-timeout: 600
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/InvokeCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invocation"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaicore/events:
    get:
      operationId: ListCoreEvents
      tags: [Cores]
      summary: Returns a page of what the tenant's Cores have done.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: data.events, paging: cursor}
      parameters:
        - {name: core_id, in: query, description: Keeps one Core's events., schema: {type: string}}
        - {name: limit, in: query, description: The size of a page; 50 by default and 500 at most., schema: {type: integer, maximum: 500, default: 50}}
        - {name: cursor, in: query, description: The NextCursor of the page before., schema: {type: string}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [events]
                    properties:
                      events: {type: array, items: {$ref: "#/components/schemas/CoreEvent"}}
                      next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaicore/checkpoints:
    get:
      operationId: ListCheckpoints
      tags: [Cores]
      summary: Returns the runs that wait for a decision, or that once did.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data}
      parameters:
        - {name: core_id, in: query, description: Keeps one Core's checkpoints., schema: {type: string}}
        - {name: status, in: query, description: Pending by default., schema: {$ref: "#/components/schemas/CheckpointStatus"}}
        - {name: limit, in: query, description: The most to return., schema: {type: integer}}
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
                  data: {type: array, items: {$ref: "#/components/schemas/Checkpoint"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/scaicore/checkpoints/{checkpoint_id}/resolve:
    parameters:
      - {name: checkpoint_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: ResolveCheckpoint
      tags: [Cores]
      summary: Decides a checkpoint, so that its run goes on.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: named
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ResolveCheckpointRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/webhooks/scaikey:
    post:
      operationId: ReceiveScaiKeyEvent
      tags: [Webhooks]
      summary: Applies a signed ScaiKey event to the mirror.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/webhooks"}
      x-evidence: documented
      security: []
      x-raw: ScaiKey calls it; scaikey.SignWebhook makes the headers
      parameters:
        - {name: X-Scaikey-Signature, in: header, required: true, schema: {type: string}}
        - {name: X-Scaikey-Timestamp, in: header, required: true, schema: {type: string}}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/WebhookEvent"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookReply"}}}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, bearerFormat: JWT}

  responses:
    Refusal:
      description: A refusal. Only the object form, which a deploy answers with, is published whole.
      content:
        application/json:
          schema:
            type: object
            required: [detail]
            properties:
              detail:
                type: [string, array, object]
                items: {type: object, additionalProperties: true}
                properties:
                  error: {type: string}
                  error_description: {type: string}
                  message: {type: string}
                  fix: {type: string}
                  scope: {type: string}
                  queue: {type: string}
                  status: {type: integer}
                  errors: {type: array, items: {type: string}, x-assumed: true}

  schemas:
    AuthMode:
      description: The way that a deployment signs users in. Without ScaiKey there is only the dev token.
      type: string
      enum: [scaikey, dev_token]
      x-enum-varnames: [ScaiKey, DevToken]
    AuthConfig:
      description: The public half of a deployment's ScaiKey application.
      type: object
      required: [auth_mode]
      properties:
        auth_mode: {$ref: "#/components/schemas/AuthMode", x-essential: true}
        scaikey_base_url: {type: string, x-go-name: ScaiKeyBaseURL}
        client_id: {type: string}
        audience: {type: string, description: What a token's aud claim must be; the client id by default.}
        redirect_uri: {type: string}
    ExchangeCodeRequest:
      description: The end of a sign-in by authorization code with PKCE.
      type: object
      x-holds-secret: true
      required: [code]
      properties:
        code: {type: string, format: password, description: It works once.}
        code_verifier: &secret {type: string, format: password}
        verifier: {type: string, x-wire-only: true, description: One page's spelling of code_verifier.}
        redirect_uri: {type: string, description: The very one that the sign-in began with.}
    RefreshTokensRequest:
      description: A refresh token to spend.
      type: object
      x-wire-only: true
      required: [refresh_token]
      properties:
        refresh_token: *secret
    TokenReply:
      description: The tokens of a sign-in.
      type: object
      x-wire-only: true
      required: [access_token]
      properties:
        access_token: {type: string, format: password, x-essential: true}
        refresh_token: *secret
        id_token: *secret
        token_type: {type: string}
        expires_in: {type: integer}
    Me:
      description: The caller.
      type: object
      required: [sub, tenant_id]
      properties:
        sub: {type: string, x-go-name: ID, x-essential: true}
        tenant_id: {type: string, x-essential: if-present}
        email: {type: string, x-assumed: true}
        permissions: {type: array, items: {type: string}, x-assumed: true, x-essential: if-present}
        admin_role: {anyOf: [{$ref: "#/components/schemas/Role"}, {type: "null"}], x-assumed: true, x-essential: if-present}

    GridCredentials:
      description: The state of a tenant's stored ScaiGrid key. The key itself is never shown.
      type: object
      required: [configured, base_url, masked_key]
      properties:
        configured: {type: boolean, x-essential: true}
        base_url: {type: [string, "null"]}
        masked_key: {type: [string, "null"], description: "The first and last four characters, as in sgk_…1234."}
    SetGridCredentialsRequest:
      description: A tenant's ScaiGrid key.
      type: object
      x-holds-secret: true
      required: [api_key]
      properties:
        api_key: {type: string, format: password, description: It starts with sgk_.}
        base_url: {type: string, description: The address of the ScaiGrid that the key is for. It is optional.}

    FlowSummary:
      description: A saved flow, without its graph.
      type: object
      required: [id, name, description, owner_id, tenant_id, version, created_at, updated_at]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        owner_id: {type: string}
        tenant_id: {type: string}
        version: {type: string, description: A semantic version.}
        created_at: &displayTime {type: string, format: date-time, x-display: true}
        updated_at: *displayTime
    Flow:
      description: A saved flow.
      type: object
      required: [id, name, description, owner_id, tenant_id, version, created_at, updated_at, content]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        owner_id: {type: string}
        tenant_id: {type: string}
        version: {type: string, description: A semantic version.}
        created_at: *displayTime
        updated_at: *displayTime
        content: {$ref: "#/components/schemas/Graph", x-essential: if-present, x-document: true}
    CreateFlowRequest:
      description: A new flow.
      type: object
      required: [name, content]
      properties: &flowFields
        name: {type: string}
        description: {type: string}
        content: &graph {$ref: "#/components/schemas/Graph"}
    UpdateFlowRequest:
      description: A change to a flow. Any content, even the same, raises the version's patch number.
      type: object
      x-partial: true
      properties: *flowFields

    DeployFlowRequest:
      description: The options of a deploy.
      type: object
      properties:
        publish_as_model: &publish {type: boolean, x-pointer: true, description: "Overrides the graph's own setting, unless it is nil."}
    DevDeployRequest:
      description: A graph to deploy.
      type: object
      required: [content]
      properties:
        content: *graph
        publish_as_model: *publish
    DeployResult:
      description: The outcome of a deploy. The vendor shows it only for the dev deploy.
      type: object
      required: [core_id, published_slug]
      properties:
        core_id: {type: string, x-essential: true}
        published_slug: &publishedSlug {type: [string, "null"], description: "The model that the deploy published, as scaicore/{tenant}/{core}."}
    Deployment:
      description: The record of a deploy.
      type: object
      x-assumed: true
      required: [id, core_id]
      properties:
        id: {type: string}
        flow_id: {type: string}
        version: {type: string, description: The flow's version at the time.}
        core_id: {type: string}
        published_slug: *publishedSlug
        deployed_by: {type: string}
        created_at: *displayTime

    Level:
      description: A degree of access to a flow. Each includes those before it.
      type: string
      enum: [view, edit, deploy, admin]
    PrincipalType:
      description: The kind of an ACL entry's holder.
      type: string
      enum: [user, group]
    ACL:
      description: An entry that gives a user or a group a level on a flow.
      type: object
      required: [id, flow_id, principal_type, principal_id, level, granted_by, granted_at]
      properties:
        id: {type: string}
        flow_id: {type: string}
        principal_type: {$ref: "#/components/schemas/PrincipalType", x-essential: if-present}
        principal_id: {type: string, x-essential: if-present}
        level: {$ref: "#/components/schemas/Level", x-essential: if-present}
        granted_by: {type: string}
        granted_at: *displayTime
    CreateACLRequest:
      description: A new ACL entry. ScaiFlow must have mirrored the principal.
      type: object
      required: [principal_type, principal_id, level]
      properties:
        principal_type: {$ref: "#/components/schemas/PrincipalType"}
        principal_id: {type: string}
        level: {$ref: "#/components/schemas/Level"}

    ValidateFlowRequest:
      description: A graph to check.
      type: object
      required: [content]
      properties:
        content: *graph
    Validation:
      description: The verdict on a graph.
      type: object
      required: [valid, diagnostics]
      properties:
        valid: {type: boolean, x-essential: true}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
    Severity:
      description: The weight of a diagnostic. Only an error stops a compile or a deploy.
      type: string
      enum: [error, warning]
    Diagnostic:
      description: A finding about a graph, one of its nodes or one of its edges.
      type: object
      required: [severity, message, node_id, edge_id]
      properties:
        severity: {$ref: "#/components/schemas/Severity"}
        message: {type: string}
        path: {type: string, description: "Where in the graph, such as edges[0]."}
        node_id: {type: [string, "null"]}
        edge_id: {type: [string, "null"]}
    Format:
      description: A target of the compiler. YAML is the default, and the vendor has deprecated scai.
      type: string
      enum: [yaml, ir, scai]
      x-enum-varnames: [YAML, IR, Scai]
    CompileFlowRequest:
      description: A graph to compile.
      type: object
      required: [content]
      properties:
        content: *graph
        format: {$ref: "#/components/schemas/Format"}
    Compilation:
      description: The compiler's output, or the reasons why there is none.
      type: object
      required: [format, body, errors]
      properties:
        format: {$ref: "#/components/schemas/Format"}
        body: {type: string, description: "Text, or for IR the base64 of a MessagePack bundle.", x-essential: if-present}
        errors: {type: array, items: {description: A string or an object. Its shape is not published.}, description: Empty if the graph compiled., x-essential: if-present}

    Visibility:
      description: The audience of a package. Its author and the super admins always see it.
      type: string
      enum: [tenant, groups]
    Package:
      description: A flow in a tenant's catalog.
      type: object
      required: [package_id, name, description, version, author_id, author_email, visibility, visibility_group_ids, created_at, updated_at]
      properties:
        package_id: {type: string, description: A slug that is unique in the tenant., x-essential: true}
        name: {type: string}
        description: {type: string, x-display: true}
        version: {type: string}
        author_id: {type: string}
        author_email: {type: string}
        visibility: {$ref: "#/components/schemas/Visibility", x-essential: if-present}
        visibility_group_ids: {type: array, items: {type: string}, x-essential: if-present}
        created_at: *displayTime
        updated_at: *displayTime
    PublishPackageRequest:
      description: A version of a package, made from either FlowID or Content.
      type: object
      required: [package_id, name, version]
      properties:
        package_id: {type: string, description: A slug that is unique in the tenant.}
        name: {type: string}
        version: {type: string, description: "A semantic version. If the package has it already, the patch number goes up."}
        description: {type: string}
        readme: {type: string, description: In Markdown.}
        flow_id: {type: string}
        content: {$ref: "#/components/schemas/Graph", x-pointer: true}
    SetPackageVisibilityRequest:
      description: The new audience of a package.
      type: object
      x-assumed: true
      required: [visibility, visibility_group_ids]
      properties:
        visibility: {$ref: "#/components/schemas/Visibility"}
        visibility_group_ids: {type: array, items: {type: string}}

    Role:
      description: An admin role that ScaiFlow keeps itself, apart from ScaiKey's.
      type: string
      enum: [tenant_admin, super_admin]
    RoleSource:
      description: The way that a user came by a role. A sync takes away only what a group gave.
      type: string
      enum: [manual, group, bootstrap]
    User:
      description: A ScaiKey user as ScaiFlow last saw them.
      type: object
      required: [id, tenant_id, email, display_name, status, admin_role, admin_role_source, deleted_at, last_synced_at]
      properties:
        id: {type: string}
        tenant_id: {type: string}
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: {type: string, description: "ScaiKey's, such as ACTIVE.", x-essential: if-present}
        admin_role: {anyOf: [{$ref: "#/components/schemas/Role"}, {type: "null"}], x-essential: if-present}
        admin_role_source: {anyOf: [{$ref: "#/components/schemas/RoleSource"}, {type: "null"}]}
        deleted_at: {type: [string, "null"], format: date-time}
        last_synced_at: &time {type: string, format: date-time}
    SetUserRoleRequest:
      description: A role to grant.
      type: object
      required: [role]
      properties:
        role: {$ref: "#/components/schemas/Role"}
        source: {type: string, enum: [manual], x-wire-only: true, description: One page sends it; the server sets it anyway.}
    SyncMethod:
      description: The way that a sync found users. The member walk misses those who are in no group.
      type: string
      enum: [effective_users, member_walk]
    SyncResult:
      description: The counters of a sync.
      type: object
      required: [
        skipped_reason, users_seen, users_added, users_undeleted, users_soft_deleted,
        groups_seen, groups_added, groups_undeleted, groups_soft_deleted,
        memberships_seen, memberships_added, memberships_soft_deleted,
        super_admin_count, super_admins_group_promoted, super_admins_group_demoted, duration_seconds]
      properties:
        skipped_reason: {type: [string, "null"], description: "Why nothing was done, such as credentials_missing."}
        users_method: {$ref: "#/components/schemas/SyncMethod"}
        users_seen: {type: integer}
        users_added: {type: integer}
        users_undeleted: {type: integer}
        users_soft_deleted: {type: integer}
        groups_seen: {type: integer}
        groups_added: {type: integer}
        groups_undeleted: {type: integer}
        groups_soft_deleted: {type: integer}
        memberships_seen: {type: integer}
        memberships_added: {type: integer}
        memberships_soft_deleted: {type: integer}
        super_admin_count: {type: integer}
        super_admins_group_promoted: {type: integer}
        super_admins_group_demoted: {type: integer}
        duration_seconds: {type: number}
    WebhookEvent:
      description: An event in the envelope that ScaiFlow's page shows. ScaiKey's own pages show another.
      type: object
      additionalProperties: true
      x-wire-only: true
      properties:
        type: {type: string}
        id: {type: string}
        created_at: *displayTime
        data: {type: object, additionalProperties: true}
    WebhookReply:
      description: The answer to an event. An unknown type is not handled, and is no error.
      type: object
      x-wire-only: true
      required: [handled]
      properties:
        handled: {type: boolean}

    QueueScope:
      description: A namespace of queues in ScaiQueue.
      type: object
      required: [id, slug, display_name, description]
      properties:
        id: {type: string}
        slug: {type: string}
        display_name: {type: string, x-display: true}
        description: {type: string, x-display: true}
    ConsumerMode:
      description: The way that a queue hands out messages. FIFO is the default.
      type: string
      enum: [fifo, priority, deadline, broadcast]
      x-enum-varnames: [FIFO, Priority, Deadline, Broadcast]
    Queue:
      description: A queue in ScaiQueue.
      type: object
      required: [id, scope_id, slug, display_name, consumer_mode, max_retries]
      properties:
        id: {type: string}
        scope_id: {type: string}
        slug: {type: string}
        display_name: {type: string, x-display: true}
        consumer_mode: {$ref: "#/components/schemas/ConsumerMode"}
        max_retries: {type: integer}
    Lifecycle:
      description: The lifetime of a sandbox.
      type: string
      enum: [ephemeral, session, persistent, appliance]
    Bunker:
      description: A sandbox in ScaiBunker. It has more keys than the vendor shows.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [bunker_id, image_ref, lifecycle, status]
      properties:
        bunker_id: {type: string, x-essential: true}
        image_ref: {type: string}
        lifecycle: {$ref: "#/components/schemas/Lifecycle"}
        status: {type: string, description: Such as ready.}
    Model:
      description: A model in ScaiGrid.
      type: object
      required: [slug, display_name, modality, context_window]
      properties:
        slug: {type: string, x-essential: true}
        display_name: {type: string, x-display: true}
        modality: {type: string, description: Such as chat.}
        context_window: {type: integer}
        max_output_tokens: {type: integer}

    InvokeCoreRequest:
      description: The input of a run.
      type: object
      x-assumed: true
      properties:
        input: {type: object, additionalProperties: true, description: What the flow's API or webhook entry receives.}
    Invocation:
      description: A run of a Core.
      type: object
      x-assumed: true
      required: [execution_id]
      properties:
        execution_id: {type: string}
        status: {type: string, x-essential: if-present, description: "Such as completed, suspended or failed. A run that fails is no error of the call."}
        output: {}
    CoreEvent:
      description: A step in a run of a Core, or an event that its flow emitted.
      type: object
      required: [type, core_id, timestamp, payload]
      properties:
        type: {type: string, description: Such as scaicore.runtime.invocation.started or scaicore.runtime.block.exited., x-essential: true}
        core_id: {type: string}
        timestamp: *time
        payload: {$ref: "#/components/schemas/EventPayload"}
    EventPayload:
      description: The details of an event. Which fields are set depends on its type.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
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
    CheckpointStatus:
      description: The state of a checkpoint.
      type: string
      enum: [pending, resolved, failed]
    Checkpoint:
      description: A run that paused for a decision. The assumed fields are those of ScaiGrid's own record.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [status, checkpoint_type]
      properties:
        id: &guess {type: string, x-assumed: true}
        status: {$ref: "#/components/schemas/CheckpointStatus", x-essential: if-present}
        checkpoint_type: {type: string, description: "Such as approval, hitl_review or debug_breakpoint."}
        core_id: *guess
        execution_id: *guess
        prompt: *guess
        options: {type: array, items: {type: string}, x-assumed: true}
        resolution: *guess
        resolved_by: *guess
        resolved_at: {type: [string, "null"], format: date-time, x-assumed: true}
    ResolveCheckpointRequest:
      description: A decision.
      type: object
      x-assumed: true
      required: [resolution]
      properties:
        resolution: {type: string, description: "One of the checkpoint's options, if it has any."}

    # A graph is saved unchecked, so no id in it is essential: a draft must still load.
    Graph:
      description: |
        The content of a flow: nodes, and the edges between their ports. [NewGraph] makes
        a simple one. A graph that is decoded and encoded again loses nothing.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [id, name, version, nodes, edges]
      properties:
        $schema: {type: string, x-go-name: Schema}
        id: {type: string, x-essential: false}
        name: {type: string}
        version: {type: string, description: A semantic version.}
        scaicore_target: {type: string, x-go-name: ScaiCoreTarget, description: "The version of the ScaiCore language, such as 0.2."}
        metadata: {$ref: "#/components/schemas/GraphMetadata"}
        nodes: {type: array, items: {$ref: "#/components/schemas/Node"}}
        edges: {type: array, items: {$ref: "#/components/schemas/Edge"}}
        variables: &unpublished {type: array, items: {}}
        config: {$ref: "#/components/schemas/GraphConfig"}
        tests: *unpublished
    GraphMetadata:
      description: The notes on a graph.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        author: {type: string}
        created: {type: string, description: In ISO 8601.}
        description: {type: string, x-display: true}
        unknown_steps: {description: What an import from YAML could not place.}
    NodeType:
      description: The kind of a node. A graph needs one of the three entries.
      type: string
      enum: [
        entry_api, entry_webhook, entry_schedule, llm_rigid, llm_guarded, llm_flexible,
        logic_decision, logic_loop, logic_parallel, tool_plugin, tool_http, data_variable_set,
        checkpoint, hitl_decision, hitl_review, queue_publish, queue_consume, queue_escalation,
        compute_provision, compute_exec, compute_file_upload, compute_file_download, compute_destroy, subflow_call]
      x-enum-varnames: [
        EntryAPI, EntryWebhook, EntrySchedule, LLMRigid, LLMGuarded, LLMFlexible,
        LogicDecision, LogicLoop, LogicParallel, ToolPlugin, ToolHTTP, DataVariableSet,
        Checkpoint, HITLDecision, HITLReview, QueuePublish, QueueConsume, QueueEscalation,
        ComputeProvision, ComputeExec, ComputeFileUpload, ComputeFileDownload, ComputeDestroy, SubflowCall]
    Node:
      description: A step of a flow.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [id, type, label, position]
      properties:
        id: {type: string, x-essential: false}
        type: {$ref: "#/components/schemas/NodeType"}
        label: {type: string}
        position: {$ref: "#/components/schemas/Position"}
        config: {$ref: "#/components/schemas/NodeConfig"}
        inputs: &ports {type: array, items: {$ref: "#/components/schemas/Port"}}
        outputs: *ports
    Position:
      description: A node's place on the canvas.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [x, "y"]
      properties:
        x: {type: number}
        "y": {type: number}
    Port:
      description: An input or an output of a node.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [id]
      properties:
        id: {type: string, x-essential: false}
        label: {type: string}
        type: {type: string, description: "One of string, int, float, bool, object and enum, or a declared type."}
    NodeConfig:
      description: |
        The settings of a node, of which each type reads a few. Where the vendor names a key
        and does not show its shape, the field is raw JSON. Keys that it does not name go in Extra.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        method: {type: string, description: For API and webhook entries.}
        path: {type: string, description: For API and webhook entries.}
        auth: {description: Reserved for webhook entries.}
        cron: {type: string, description: The five fields of a schedule entry.}
        timezone: {type: string, description: For a schedule entry.}
        template: {type: string, description: "The text of a rigid LLM node, which calls no model."}
        goal: {type: string, description: For guarded and flexible LLM nodes.}
        llm_role: {type: string, x-go-name: LLMRole, description: Picks one of the graph's models; the first by default.}
        model: {type: string, description: The older name of LLMRole.}
        output_schema: &llmJSON {description: For guarded and flexible LLM nodes.}
        input_bindings: {description: For guarded and flexible LLM nodes and for subflow calls.}
        context_bindings: *llmJSON
        guidance: *llmJSON
        constraints: *llmJSON
        guard: &guarded {description: For a guarded LLM node.}
        validate: *guarded
        on_validation_failure: *guarded
        identity_ref: &flexible {description: For a flexible LLM node.}
        examples: *flexible
        on_failure: *flexible
        budget: *flexible
        style: {type: string, x-assumed: true, description: "The kind of a loop, foreach or while."}
        max_iterations: {type: integer, description: A while loop must have it.}
        type: {type: string, description: The kind of a checkpoint or decision; approval by default.}
        prompt: {type: string, description: For a checkpoint.}
        options: &pause {description: For checkpoints and decisions.}
        timeout: {description: "For checkpoints, decisions and subflow calls."}
        on_timeout: *pause
        queue: {type: string, description: For queue nodes. A review must have it.}
        scope: {type: string, description: The queue's scope; the graph's own by default.}
        sections: &review {description: For a review.}
        assignee: *review
        message_type: {type: string, description: For a node that publishes to a queue.}
        payload: {description: For a node that publishes to a queue.}
        target: {type: string, description: "The Core of a subflow call, as core://{tenant}/{core}."}
        flow_name: {type: string, description: For a subflow call.}
        # With oneOf the Go field stays a plain string. A null is kept in Extra.
        instance_key: &subflow {oneOf: [{type: string}, {type: "null"}], description: For a subflow call.}
        version: *subflow
        is_async: {type: boolean, description: For a subflow call.}
    EdgeType:
      description: The kind of an edge.
      type: string
      enum: [sequential, conditional, data]
    Edge:
      description: A link from one node's output to another's input.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [id, type, source, target]
      properties:
        id: {type: string, x-essential: false}
        type: {$ref: "#/components/schemas/EdgeType"}
        source: {$ref: "#/components/schemas/Endpoint"}
        target: {$ref: "#/components/schemas/Endpoint"}
        condition: {type: string, description: A conditional edge must have it.}
    Endpoint:
      description: An end of an edge, by the ids of a node and of its port.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [node, port]
      properties:
        node: {type: string}
        port: {type: string}
    GraphConfig:
      description: The settings of a whole graph.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        core_identity: {$ref: "#/components/schemas/CoreIdentity"}
        plugins: *unpublished
        capabilities: *unpublished
        bunker: {$ref: "#/components/schemas/BunkerConfig", x-pointer: true}
        scaiqueue: {$ref: "#/components/schemas/QueueConfig", x-pointer: true, x-go-name: ScaiQueue}
        publish_as_model: {type: boolean, description: Makes a deploy publish the Core as a chat model.}
        model_visibility_group_ids: {type: array, items: {type: string}, description: Who sees that model; normally the whole tenant if empty.}
    CoreIdentity:
      description: The name and the models of the Core that a graph becomes.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [models]
      properties:
        name: {type: string}
        models: {type: array, items: {$ref: "#/components/schemas/ModelRole"}, minItems: 1, description: At least one. The first serves nodes that name no role.}
    Modality:
      description: An ability that a flow needs of a model. The default is text alone.
      type: string
      enum: [text, structured_output, vision, tts, stt, embedding, image_generation]
      x-enum-varnames: [Text, StructuredOutput, Vision, TTS, STT, Embedding, ImageGeneration]
    ModelRole:
      description: A model under the name by which LLM nodes ask for it.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [role, ref, model]
      properties:
        role: {type: string, pattern: "^[a-z][a-z0-9_]*$", description: "A unique name of a-z, 0-9 and _ that starts with a letter."}
        ref: {type: string, description: "The provider, such as scaigrid."}
        model: {type: string}
        temperature: {type: number, minimum: 0, maximum: 2, x-pointer: true, description: From 0 to 2.}
        modalities: {type: array, items: {$ref: "#/components/schemas/Modality"}}
        system_context: {type: string}
        fallback: {type: array, items: {$ref: "#/components/schemas/FallbackModel"}}
    FallbackModel:
      description: A model to try when another fails.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [ref, model]
      properties:
        ref: {type: string, description: "The provider, such as scaigrid."}
        model: {type: string}
    BunkerConfig:
      description: The sandbox of a graph's compute nodes. Without one they get an ephemeral python-3.12.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        lifecycle: {$ref: "#/components/schemas/Lifecycle"}
        image: {type: string}
        cpu_millicores: {type: integer}
        memory_mb: {type: integer, x-go-name: MemoryMB}
        disk_mb: {type: integer, x-go-name: DiskMB}
        gpu_count: {type: integer, x-go-name: GPUCount}
        network_profile: {type: string}
    QueueConfig:
      description: The scope and the queues that a deploy creates if they are not there.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        scope: {type: string, description: A slug.}
        queues: {type: array, items: {$ref: "#/components/schemas/QueueSpec"}}
    QueuePurpose:
      description: The use that a flow makes of a queue.
      type: string
      enum: [intake, processing, review, escalation, completed, dead-letter, custom]
    QueueSpec:
      description: A queue that a graph needs.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [slug]
      properties:
        slug: {type: string}
        display_name: {type: string, x-display: true}
        description: {type: string, x-display: true}
        consumer_mode: {$ref: "#/components/schemas/ConsumerMode"}
        max_retries: {type: integer, minimum: 0, maximum: 100, x-pointer: true, description: From 0 to 100; 5 by default.}
        purpose: {$ref: "#/components/schemas/QueuePurpose"}
