"""The rules of the certificate format, each as one value that writes its own JSON."""
