from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("trees", "0006_mailed_invitations"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="abandoned_writes",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AddField(
            model_name="project",
            name="is_being_written",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
