from morphcli.morphology.preferences import Preferences

class Scales:
    def __init__(self, preferences: Preferences) -> None: ...
