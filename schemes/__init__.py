"""The bundled schemes, the prelude and the witnesses. Data only; this file lets them be found once installed."""
