"""A small FastAPI application that is a part of ScaiVault, with differences put in.

It wrote the documents beside it, each named for its FastAPI, with

    python3 vault.py

fastapi-0.92.0.json has pydantic 1.10.4, and fastapi-0.115.11.json pydantic 2.13.4. Only
the second writes an optional value as anyOf with null. The tests need no Python.
"""

import json
from datetime import datetime
from typing import Any, Dict, List, Optional

import fastapi
import pydantic
from fastapi import FastAPI, Header
from pydantic import BaseModel, Field

app = FastAPI(title="Vault", description=f"pydantic {pydantic.VERSION}")


class Metadata(BaseModel):
    description: Optional[str] = None
    owner: Optional[str] = None
    tags: List[str] = []


class Secret(BaseModel):
    path: str
    version: int
    secret_type: str
    data: Dict[str, Any]
    metadata: Optional[Metadata] = None
    rotation_policy_id: Optional[str] = None
    secret_policy_id: Optional[str] = None
    created_at: datetime
    updated_at: Optional[datetime] = None
    expires_at: Optional[datetime] = None
    last_accessed_at: Optional[datetime] = None


# The same as the SDK's, with a converter, optional values and an explicit Authorization header.
@app.get("/v1/secrets/{path:path}", response_model=Secret)
def get_secret(path: str, version: Optional[int] = None, authorization: str = Header()): ...


# An untyped body and an untyped reply.
@app.put("/v1/secrets/{path:path}")
def put_secret(path: str, body: dict): ...


# A required parameter and a required header that the SDK never sends.
@app.delete("/v1/secrets/{path:path}", status_code=204)
def delete_secret(path: str, reason: str, permanent: bool = False, x_ticket: str = Header()): ...


class Conditions(BaseModel):
    ip_ranges: Optional[List[str]] = None
    require_mfa: Optional[List[str]] = None  # Another type, three references deep.


class Rule(BaseModel):
    path_pattern: str
    permissions: List[str]
    conditions: Optional[Conditions] = Field(None, description="Wrapped in allOf or anyOf.")


class NewPolicy(BaseModel):
    name: str
    description: Optional[str] = None
    scope: Optional[str] = None
    rules: List[Rule]
    owner_team: str  # Required, and unknown to the SDK.


# A final slash.
@app.post("/v1/policies/", status_code=201)
def create_policy(body: NewPolicy): ...


class Version(BaseModel):
    version: str


class Wrapped(BaseModel):
    data: Version


# An envelope.
@app.get("/v1/version", response_model=Wrapped)
def get_version(): ...


class Export(BaseModel):
    export_id: str
    status: Dict[str, str]  # Another type.
    estimatedRecords: int  # Another name.


class Exports(BaseModel):
    results: List[Export]  # Another wrapper.
    next: Optional["Exports"] = None  # A circle.


if pydantic.VERSION.startswith("1."):
    Exports.update_forward_refs()


@app.get("/v1/audit/exports", response_model=Exports)
def list_exports(): ...


class Acknowledgement(BaseModel):
    ids: List[str]  # The SDK sends event_ids.


@app.post("/v1/subscriptions/{id}/ack")
def acknowledge(id: str, body: Acknowledgement): ...


# Another method: the SDK sends PATCH.
@app.put("/v1/webhooks/{id}")
def update_webhook(id: str): ...


# Moved: the SDK has /v1/rotation/policies/{id}/enable.
@app.post("/v1/rotation-policies/{id}/enable")
def enable_rotation(id: str): ...


# A route that the SDK lacks.
@app.get("/v1/dynamic/engines")
def list_engines(): ...


with open(f"fastapi-{fastapi.__version__}.json", "w") as file:
    json.dump(app.openapi(), file, indent=1)
    file.write("\n")
