import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("trees", "0007_large_writes"),
    ]

    operations = [
        migrations.CreateModel(
            name="LongText",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=32)),
                ("base", models.CharField(blank=True, max_length=32)),
                ("family", models.CharField(max_length=32)),
                ("depth", models.PositiveIntegerField(default=0)),
                ("data", models.TextField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="trees.project"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["family"], name="long_text_by_family")],
                "constraints": [models.UniqueConstraint(fields=("digest",), name="long_text_once")],
            },
        ),
    ]
