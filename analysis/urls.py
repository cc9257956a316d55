from django.urls import path

from analysis.views import attribution, health, reports, runs, tables
from api.views import methods

urlpatterns = [
    path("health/", methods(get=health.get_health)),
    path("projects/<uuid:project_id>/runs/", methods(get=runs.list_runs, post=runs.start_run)),
    path("projects/<uuid:project_id>/trend/", methods(get=runs.get_trend)),
    path(
        "projects/<uuid:project_id>/comparison/changes/",
        methods(get=attribution.list_bearing_changes, post=attribution.try_change),
    ),
    path("runs/<uuid:run_id>/", methods(get=runs.get_run, patch=runs.update_run)),
    path("runs/<uuid:run_id>/cancel/", methods(post=runs.cancel_run)),
    path("runs/<uuid:run_id>/report/", methods(get=reports.get_report_state)),
    path("runs/<uuid:run_id>/report.pdf", methods(get=reports.download_report)),
    path("runs/<uuid:run_id>/report.docx", methods(get=reports.download_word_report)),
    path("runs/<uuid:run_id>/tables/", methods(get=tables.list_tables)),
    path("runs/<uuid:run_id>/tables.xlsx", methods(get=tables.download_workbook)),
    path("runs/<uuid:run_id>/tables/<str:name>.csv", methods(get=tables.download_table)),
]
