"""What gives each event its verdict, in a run, a monitor and a chart file alike."""
