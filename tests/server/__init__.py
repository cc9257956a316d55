"""Tests that run Django in their own process. The library's tests never load it."""

import os

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.support.settings"
django.setup()
