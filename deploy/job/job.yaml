apiVersion: batch/v1
kind: Job
metadata:
  name: colonnade-example
spec:
  # Bad input, a proof of infeasibility and a stop with no plan are answers:
  # another try would give the same.
  podFailurePolicy:
    rules:
      - action: FailJob
        onExitCodes:
          operator: In
          values: [2, 3, 4]
  template:
    metadata:
      labels:
        # The coordinator's NetworkPolicy admits pods with this label.
        colonnade-client: "true"
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: submit
          image: colonnade
          args:
            - submit
            - /input/instance.vrp
            - --wait
            - --time-limit=1h
            # A second pod of this Job waits for the job that the first submitted.
            - --request-id=$(JOB_UID)
          env:
            - name: COLONNADE_COORDINATOR
              value: colonnade:7400
            - name: COLONNADE_TLS_CA
              value: /secrets/ca.crt
            - name: COLONNADE_TOKEN_FILE
              value: /secrets/token
            - name: JOB_UID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.labels['batch.kubernetes.io/controller-uid']
          resources:
            requests: {cpu: 50m, memory: 64Mi}
            limits: {cpu: "1", memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: input
              mountPath: /input
              readOnly: true
            - name: secrets
              mountPath: /secrets
              readOnly: true
      volumes:
        - name: input
          configMap:
            name: colonnade-example
        - name: secrets
          secret:
            secretName: colonnade-client
            defaultMode: 0440
