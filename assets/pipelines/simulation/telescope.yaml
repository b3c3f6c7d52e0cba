telescope_name: Hexagon
telescope_location: (-30.7215, 21.4283, 1051.7)
beam_paths:
  0: !AnalyticBeam { class: AiryBeam, diameter: 14.0 }
