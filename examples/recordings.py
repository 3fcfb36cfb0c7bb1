"""Lists the dawn recordings of a region on Ecosounds, and the tagged events in them."""

import requests

API = "https://api.ecosounds.org"
DAWN = {
    "gteq": {"expressions": ["local_offset", "time_of_day"], "value": "04:30"},
    "lt": {"expressions": ["local_offset", "time_of_day"], "value": "07:00"},
}

session = requests.Session()


def sites(region_id):
    return session.get(f"{API}/sites", params={"filter_region_id": region_id}).json()["data"]


def recordings(site_ids):
    body = {
        "filter": {"site_id": {"in": site_ids}, "recorded_date": DAWN, "duration_seconds": {"gteq": 60}},
        "sorting": {"order_by": "recorded_date", "direction": "asc"},
        "paging": {"page": 1, "items": 500},
    }
    while page := session.post(f"{API}/audio_recordings/filter", json=body).json()["data"]:
        yield from page
        body["paging"]["page"] += 1


def events(recording_id, species):
    body = {"filter": {"tags.text": {"contains": species}}, "projection": {"only": ["id", "start_time_seconds"]}}
    return session.post(f"{API}/audio_recordings/{recording_id}/audio_events/filter", json=body).json()["data"]
