openapi: 3.1.0
info:
  title: ScaiFlow
  version: v1
  description: |
    The backend of the flow builder. x-permission lists everything that a route needs: a ScaiKey
    permission, an ACL level on the flow in the path (acl:edit), or one of ScaiFlow's own roles. A super
    admin counts as a tenant admin. The vendor publishes examples but no schemas, so the types are
    inferred from the examples.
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
      summary: Returns the settings that a client needs to sign in to this deployment.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuthConfig"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/exchange:
    post:
      operationId: ExchangeCode
      tags: [Auth]
      summary: Exchanges the authorization code of a ScaiKey sign-in for tokens.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/refresh:
    post:
      operationId: RefreshTokens
      tags: [Auth]
      summary: Exchanges a refresh token for new tokens.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: SetGridCredentials
      tags: [Tenants]
      summary: Stores or rotates the ScaiGrid key of the caller's tenant.
      description: Scheduled flows and dev deploys have no user, so they run with this key.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/tenants"}
      x-evidence: documented
      x-permission: tenant_admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetGridCredentialsRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows:
    get:
      operationId: ListFlows
      tags: [Flows]
      summary: Returns the flows that the caller may view.
      description: This list has no paging. If HasMore is set, raise Limit.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flows"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: items, paging: none}
      parameters:
        - {name: search, in: query, description: Returns only the flows whose name contains this text., schema: {type: string}}
        - {name: limit, in: query, description: The maximum number of results. The default is 100., schema: {type: integer, default: 100}}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/validate:
    post:
      operationId: ValidateFlow
      x-read: true
      tags: [Preview]
      summary: Checks a graph's schema, edges and entry node, and looks for cycles.
      description: If the graph is invalid, the call succeeds and the result lists the problems.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/compile:
    post:
      operationId: CompileFlow
      x-read: true
      tags: [Preview]
      summary: Compiles a graph without saving or deploying it.
      description: If the graph does not compile, the call succeeds and the result lists the errors.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/{flow_id}/deploy:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: DeployFlow
      tags: [Deploys]
      summary: Compiles a flow and sends it to ScaiGrid as a Core.
      description: |
        ScaiFlow calls ScaiGrid with the caller's token, unless the server is configured to always use the
        tenant's key. The error codes have constants, such as [CodeCompileError].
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/{flow_id}/deployments:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListDeployments
      tags: [Deploys]
      summary: Returns a flow's deployment history.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/{flow_id}/acls:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListACLs
      tags: [ACLs]
      summary: Returns a flow's ACL entries. The owner and the admins have no entries.
      description: The vendor publishes the required ACL level. The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flow-acls"}
      x-evidence: documented
      x-permission: scaicore:view and acl:admin
      x-list: {at: ""}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ACL"}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateACL
      tags: [ACLs]
      summary: Gives a user or a group an access level on a flow.
      description: A second entry for the same principal is a conflict. To change a level, delete the entry first. The vendor publishes the required ACL level. The permission is assumed.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/flows/{flow_id}/acls/{entry_id}:
    parameters:
      - {name: flow_id, in: path, required: true, schema: {type: string}}
      - {name: entry_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: DeleteACL
      tags: [ACLs]
      summary: Removes an ACL entry.
      description: The vendor publishes the required ACL level. The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/flow-acls"}
      x-evidence: documented
      x-permission: scaicore:manage and acl:admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/dev/deploy:
    post:
      operationId: DevDeploy
      tags: [Deploys]
      summary: Deploys a graph with the tenant's ScaiGrid key, without saving it.
      description: |
        The credential is the server's SCAIFLOW_API_TOKEN, which no other route accepts. The vendor has
        deprecated this route, so prefer [Client.Apply] with a user's session. The method has no deprecation
        marker, because it is the only way to deploy without a user.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/catalog/publish:
    post:
      operationId: PublishPackage
      tags: [Catalog]
      summary: Adds a flow to the tenant's catalog, or publishes a new version of its package.
      description: Publishing a saved flow also needs acl:deploy.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/catalog/{package_id}/visibility:
    parameters:
      - {name: package_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: SetPackageVisibility
      tags: [Catalog]
      summary: Sets who can see a package.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/users:
    get:
      operationId: ListUsers
      tags: [Admin]
      summary: Returns ScaiFlow's copy of the users of all tenants.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/users/{user_id}/role:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: SetUserRole
      tags: [Admin]
      summary: Grants an admin role. A sync does not remove it.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteUserRole
      tags: [Admin]
      summary: Removes a user's admin role.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/admin"}
      x-evidence: named
      x-permission: tenant_admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/tenant/users:
    get:
      operationId: ListTenantUsers
      tags: [Admin]
      summary: Returns ScaiFlow's copy of the tenant's users. A super admin gets those of all tenants.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/tenant/flows:
    get:
      operationId: ListTenantFlows
      tags: [Admin]
      summary: Returns all flows of the caller's tenant. A super admin gets those of all tenants.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/scaicore/cores/{core_id}/invoke:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: InvokeCore
      tags: [Cores]
      summary: Runs a deployed Core once.
      description: Pass the result to [Client.WaitForRun] to get the run's output, error or checkpoint.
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/scaicore/events:
    get:
      operationId: ListCoreEvents
      tags: [Cores]
      summary: Returns a page of the run events of the tenant's Cores.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: documented
      x-permission: scaicore:view
      x-list: {at: data.events, paging: cursor}
      parameters:
        - {name: core_id, in: query, description: Returns only one Core's events., schema: {type: string}}
        - {name: limit, in: query, description: The page size. The default is 50 and the maximum is 500., schema: {type: integer, maximum: 500, default: 50}}
        - {name: cursor, in: query, description: The NextCursor of the previous page., schema: {type: string}}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/scaicore/checkpoints:
    get:
      operationId: ListCheckpoints
      tags: [Cores]
      summary: Returns checkpoints, which are runs that paused for a decision.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data}
      parameters:
        - {name: core_id, in: query, description: Returns only one Core's checkpoints., schema: {type: string}}
        - {name: status, in: query, description: The status to list. The default is pending., schema: {$ref: "#/components/schemas/CheckpointStatus"}}
        - {name: limit, in: query, description: The maximum number of results., schema: {type: integer}}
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
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/scaicore/checkpoints/{checkpoint_id}/resolve:
    parameters:
      - {name: checkpoint_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: ResolveCheckpoint
      tags: [Cores]
      summary: Submits the decision for a checkpoint, so that its run continues.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: named
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ResolveCheckpointRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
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
        default: {$ref: "#/components/responses/ErrorResponse"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, bearerFormat: JWT}

  responses:
    ErrorResponse:
      description: An error response. Only the object form, which a deploy returns, is fully published.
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
      description: The way in which a deployment signs users in. Without ScaiKey, only the dev token works.
      type: string
      enum: [scaikey, dev_token]
      x-enum-varnames: [ScaiKey, DevToken]
    AuthConfig:
      description: The public settings of a deployment's ScaiKey application.
      type: object
      required: [auth_mode]
      properties:
        auth_mode: {$ref: "#/components/schemas/AuthMode", x-essential: true}
        scaikey_base_url: {type: string, x-go-name: ScaiKeyBaseURL}
        client_id: {type: string}
        audience: {type: string, description: The required aud claim of a token. The default is the client ID.}
        redirect_uri: {type: string}
    ExchangeCodeRequest:
      description: The last step of an authorization code flow with PKCE.
      type: object
      x-holds-secret: true
      required: [code]
      properties:
        code: {type: string, format: password, description: "The authorization code, which works once."}
        code_verifier: &secret {type: string, format: password}
        verifier: {type: string, x-wire-only: true, description: "Another name for code_verifier, which one of the vendor's pages uses."}
        redirect_uri: {type: string, description: Must be identical to the redirect URI that started the sign-in.}
    RefreshTokensRequest:
      description: A refresh token to exchange.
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
        api_key: {type: string, format: password, description: "The key, which starts with sgk_."}
        base_url: {type: string, description: The optional base URL of the ScaiGrid that the key belongs to.}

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
      description: A change to a flow. Sending Content raises the patch version, even if the graph is unchanged.
      type: object
      x-partial: true
      properties: *flowFields

    DeployFlowRequest:
      description: The options of a deploy.
      type: object
      properties:
        publish_as_model: &publish {type: boolean, x-pointer: true, description: Overrides the graph's own setting if it is not nil.}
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
        version: {type: string, description: The version of the flow that was deployed.}
        core_id: {type: string}
        published_slug: *publishedSlug
        deployed_by: {type: string}
        created_at: *displayTime

    Level:
      description: A level of access to a flow. In the order view, edit, deploy, admin, each includes the earlier ones.
      type: string
      enum: [view, edit, deploy, admin]
    PrincipalType:
      description: The kind of principal that an ACL entry names.
      type: string
      enum: [user, group]
    ACL:
      description: An entry that gives a user or a group an access level on a flow.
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
      description: A new ACL entry. ScaiFlow must already have synced the principal from ScaiKey.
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
      description: The result of validating a graph.
      type: object
      required: [valid, diagnostics]
      properties:
        valid: {type: boolean, x-essential: true}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
    Severity:
      description: The severity of a diagnostic. Only an error stops a compile or a deploy.
      type: string
      enum: [error, warning]
    Diagnostic:
      description: A finding about a graph, one of its nodes or one of its edges.
      type: object
      required: [severity, message, node_id, edge_id]
      properties:
        severity: {$ref: "#/components/schemas/Severity"}
        message: {type: string}
        path: {type: string, description: "The location in the graph, such as edges[0]."}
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
      description: The compiler's output, or its errors.
      type: object
      required: [format, body, errors]
      properties:
        format: {$ref: "#/components/schemas/Format"}
        body: {type: string, description: "The output as text. For IR, it is a base64-encoded MessagePack bundle.", x-essential: if-present}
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
        version: {type: string, description: "A semantic version. If the package already has this version, the patch number is raised."}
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
      description: An admin role that ScaiFlow stores itself. It is separate from ScaiKey's roles.
      type: string
      enum: [tenant_admin, super_admin]
    RoleSource:
      description: The source of a user's role. A sync removes only roles that came from a group.
      type: string
      enum: [manual, group, bootstrap]
    User:
      description: A ScaiKey user, as last synced to ScaiFlow.
      type: object
      required: [id, tenant_id, email, display_name, status, admin_role, admin_role_source, deleted_at, last_synced_at]
      properties:
        id: {type: string}
        tenant_id: {type: string}
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: {type: string, description: "The status in ScaiKey, such as ACTIVE.", x-essential: if-present}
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
        source: {type: string, enum: [manual], x-wire-only: true, description: "One of the vendor's pages sends this field, but the server sets it itself."}
    SyncMethod:
      description: The method by which a sync found users. The member walk misses users who are in no group.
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
        skipped_reason: {type: [string, "null"], description: "Why the sync was skipped, such as credentials_missing."}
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
      description: The reply to an event. An unknown event type is reported as not handled, and is not an error.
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
      description: The order in which a queue delivers messages. The default is FIFO.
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
      description: A sandbox in ScaiBunker. The vendor does not publish all of its fields.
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
        status: {type: string, x-essential: if-present, description: "Such as completed, suspended or failed. The call returns no error if the run fails."}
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
        The content of a flow: nodes, and the edges between their ports. [NewGraph] builds a simple one.
        Decoding and encoding a graph loses no data.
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
      description: The descriptive data of a graph.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        author: {type: string}
        created: {type: string, description: In ISO 8601.}
        description: {type: string, x-display: true}
        unknown_steps: {description: The steps that a YAML import could not convert.}
    NodeType:
      description: The kind of a node. A graph needs at least one of the three entry types.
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
        The settings of a node. Each node type uses only some of them. If the vendor names a key but does
        not show its shape, the field is raw JSON. Keys that the vendor does not name go in Extra.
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
        llm_role: {type: string, x-go-name: LLMRole, description: Selects one of the graph's models. The default is the first.}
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
        max_iterations: {type: integer, description: Required for a while loop.}
        type: {type: string, description: The kind of a checkpoint or decision; approval by default.}
        prompt: {type: string, description: For a checkpoint.}
        options: &pause {description: For checkpoints and decisions.}
        timeout: {description: "For checkpoints, decisions and subflow calls."}
        on_timeout: *pause
        queue: {type: string, description: For queue nodes. Required for a review.}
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
        condition: {type: string, description: Required for a conditional edge.}
    Endpoint:
      description: One end of an edge, given by the IDs of a node and a port.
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
        model_visibility_group_ids: {type: array, items: {type: string}, description: The groups that can see the published model. Empty normally means the whole tenant.}
    CoreIdentity:
      description: The name and the models of the Core that a graph becomes.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      required: [models]
      properties:
        name: {type: string}
        models: {type: array, items: {$ref: "#/components/schemas/ModelRole"}, minItems: 1, description: At least one model is required. Nodes that name no role use the first.}
    Modality:
      description: A capability that a flow needs from a model. The default is text only.
      type: string
      enum: [text, structured_output, vision, tts, stt, embedding, image_generation]
      x-enum-varnames: [Text, StructuredOutput, Vision, TTS, STT, Embedding, ImageGeneration]
    ModelRole:
      description: A model, with the role name by which LLM nodes select it.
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
      description: The sandbox of a graph's compute nodes. The default is an ephemeral python-3.12.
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
      description: The scope and the queues that a deploy creates if they do not exist.
      type: object
      additionalProperties: true
      x-keep-unknown: lenient
      properties:
        scope: {type: string, description: A slug.}
        queues: {type: array, items: {$ref: "#/components/schemas/QueueSpec"}}
    QueuePurpose:
      description: The purpose of a queue in a flow.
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
