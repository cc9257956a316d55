"""The settings that the typed views rely on."""

import hazardtree

REST_FRAMEWORK = {
    # Tokens come first: their challenge makes a missing sign-in 401 and not 403.
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "api.authentication.TokenAuthentication",
        "api.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "api.schema.TypedSchema",
    "EXCEPTION_HANDLER": "api.errors.handle_exception",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Hazardtree",
    "DESCRIPTION": "Collaborative hazard-tree modelling. Fields that hold their default may be left out.",
    "VERSION": hazardtree.__version__,
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": ["api.schema.add_components"],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

# For each user, or each address before sign-in. "password" covers the routes that hash one.
REQUESTS_PER_MINUTE = {"user": 30_000, "anonymous": 12_000, "password": 300}
