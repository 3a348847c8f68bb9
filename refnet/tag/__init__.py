"""The BiLSTM-CRF that labels tokens."""
