"""From a country and its fuels to a supply-chain graph whose amounts are formulas."""
