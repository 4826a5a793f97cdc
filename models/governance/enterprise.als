module enterprise
