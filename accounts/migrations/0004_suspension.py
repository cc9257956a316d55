from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_second_factor_and_leavers"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="is_shut_out",
            field=models.BooleanField(default=False),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_active", True), ("is_shut_out", True), _negated=True),
                name="a_shut_out_account_is_inactive",
            ),
        ),
    ]
